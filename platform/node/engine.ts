// Switches of V8 that only Node 20 has, or needs. Each holds for the whole process.
import { createRequire } from 'node:module';

/** Once a flag has changed, V8 ignores every cache of compiled code, Node's own too. So the first threads go ahead. */
const THREADS_START_MS = 250;

function setFlag(flag: string): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString(flag);
}

export const allowRelaxedSimd = (): void => setFlag('--experimental-wasm-relaxed-simd');

/**
 * A search spends its time in WebAssembly. Optimising the code around that, once for each thread, takes a tenth of a
 * short proof's CPU time and saves far less. This leaves it to the functions that stay hot fifteen times as long.
 */
export function optimiseLater(): void {
  setTimeout(() => setFlag('--interrupt-budget=1000000'), THREADS_START_MS).unref();
}
