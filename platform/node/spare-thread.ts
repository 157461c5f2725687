import { Worker } from 'node:worker_threads';
import { noteThreadStarted } from './engine.js';
import { packageUrl } from './package-path.js';

const COMPUTE_THREAD = packageUrl('dist/threads/compute.js');
/** The command starts its spares from another bundle than the one that takes them. */
const SPARES = Symbol.for(COMPUTE_THREAD.href);
const spares = ((globalThis as Record<symbol, Set<Worker> | undefined>)[SPARES] ??= new Set());

export function spawn(entry = COMPUTE_THREAD): Worker {
  noteThreadStarted();
  return new Worker(entry, {
    // Flags of the parent such as --input-type or --eval would keep the entry from loading.
    execArgv: [],
    // A short solve would spend longer on first touching a larger space than on collecting this one.
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
}

export function startSpares(count = 1): void {
  while (spares.size < count) {
    const worker = spawn();
    spares.add(worker);
    // Whatever ended it will end the next one too, when there is someone to tell.
    const drop = (): void => void spares.delete(worker);
    worker.on('error', drop).on('exit', drop).unref();
  }
}

export function takeSpare(): Worker | undefined {
  const [worker] = spares;
  if (!worker) return undefined;
  spares.delete(worker);
  worker.ref();
  return worker;
}
