// Switches of V8 that only Node 20 has, or needs. Each holds for the whole process.
import { createRequire } from 'node:module';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

/** Once a flag has changed, V8 ignores every cache of compiled code, Node's own too. So the first threads go ahead. */
const THREADS_START_MS = 300;

const IS_TUNED = 'keybound.isTuned';

function setFlag(flag: string): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString(flag);
}

const optimiseLate = (): void => setFlag('--interrupt-budget=1000000');

export function allowRelaxedSimd(): void {
  setFlag('--experimental-wasm-relaxed-simd');
  // The caches are lost now anyway.
  if (getEnvironmentData(IS_TUNED)) optimiseLate();
}

/**
 * For a process that does nothing but one search, before it starts any thread.
 *
 * A search spends its time in WebAssembly. Optimising the code around that, once for each thread, takes a tenth of a
 * short proof's CPU time and saves far less. This leaves it to the functions that stay hot fifteen times as long.
 */
export function tuneForSearch(): void {
  setEnvironmentData(IS_TUNED, true);
  setTimeout(optimiseLate, THREADS_START_MS).unref();
}

/** When every core is busy, the optimiser waits for one while large loops run unoptimised, and then holds up a whole team. */
export function optimisingAtOnce<Result>(compile: () => Result): Result {
  if (!getEnvironmentData(IS_TUNED)) return compile();
  setFlag('--no-wasm-lazy-compilation --no-liftoff');
  try {
    return compile();
  } finally {
    // The last two were switched off with the baseline compiler.
    setFlag('--wasm-lazy-compilation --liftoff --wasm-tier-up --wasm-dynamic-tiering');
  }
}
