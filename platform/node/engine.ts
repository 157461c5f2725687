// Switches of V8 that only Node 20 has, or needs. Each holds for the whole process.
import { createRequire } from 'node:module';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import type { CompilingCores } from '../platform.js';

/** Once a flag has changed, V8 ignores every cache of compiled code, Node's own too. So the first threads go ahead. */
const THREADS_START_MS = 300;

/** Only a tuned process has these counts, which all its threads share. */
const COUNTS = 'keybound.counts';
const [STARTED, READY, QUIETENED] = [0, 1, 2];
const counts = (): Int32Array | undefined => getEnvironmentData(COUNTS) as Int32Array | undefined;

function setFlag(flag: string): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString(flag);
}

/**
 * A search spends its time in WebAssembly. Optimising the code around that, once for each thread, takes a tenth of a
 * short proof's CPU time and saves far less, so it is left to the functions that stay hot. And each thread
 * collects its own young garbage: a helper in that would take a core from a team, or wait for one.
 */
function quietenBackground(): void {
  const shared = counts();
  if (shared && Atomics.exchange(shared, QUIETENED, 1) === 0)
    setFlag('--interrupt-budget=5000000 --no-parallel-scavenge --no-concurrent-array-buffer-sweeping');
}

export function allowRelaxedSimd(): void {
  setFlag('--experimental-wasm-relaxed-simd');
  // The caches are lost now anyway.
  quietenBackground();
}

/** For a process that does nothing but one search, before it starts any thread. */
export function tuneForSearch(): void {
  setEnvironmentData(COUNTS, new Int32Array(new SharedArrayBuffer(12)));
  setTimeout(quietenBackground, THREADS_START_MS).unref();
}

export function noteThreadStarted(): void {
  const shared = counts();
  if (shared) Atomics.add(shared, STARTED, 1);
}

/** A lone thread leaves V8 a core, and may be done before a change would pay. */
export function noteThreadReady(): void {
  const shared = counts();
  const ready = shared ? Atomics.add(shared, READY, 1) + 1 : 0;
  if (shared && ready > 1 && ready === Atomics.load(shared, STARTED)) quietenBackground();
}

/** When every core is busy, the optimiser waits for one while large loops run unoptimised, and then holds up a whole team. */
export function optimisingAtOnce<Result>(compile: () => Result, cores: CompilingCores): Result {
  if (!counts()) return compile();
  setFlag(
    `--no-wasm-lazy-compilation --no-liftoff${cores === 'own' ? ' --wasm-num-compilation-tasks=0' : ''}`,
  );
  try {
    return compile();
  } finally {
    // The last two were switched off with the baseline compiler.
    setFlag(
      '--wasm-num-compilation-tasks=128 --wasm-lazy-compilation --liftoff --wasm-tier-up --wasm-dynamic-tiering',
    );
  }
}
