import { Worker } from 'node:worker_threads';
import { packageUrl } from './package-path.js';

const COMPUTE_THREAD = packageUrl('dist/threads/compute.js');
/** The command starts its spare from another bundle than the one that takes it. */
const SPARE = Symbol.for(COMPUTE_THREAD.href);
const holder = globalThis as Record<symbol, Worker | undefined>;

export const spawn = (entry = COMPUTE_THREAD): Worker =>
  new Worker(entry, {
    // Flags of the parent such as --input-type or --eval would keep the entry from loading.
    execArgv: [],
    // A short solve would spend longer on first touching a larger space than on collecting this one.
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });

export function startSpare(): void {
  if (holder[SPARE]) return;
  const worker = (holder[SPARE] = spawn());
  // Whatever ended it will end the next one too, when there is someone to tell.
  const drop = (): void => {
    if (holder[SPARE] === worker) holder[SPARE] = undefined;
  };
  worker.on('error', drop).on('exit', drop).unref();
}

export function takeSpare(): Worker | undefined {
  const worker = holder[SPARE];
  holder[SPARE] = undefined;
  worker?.ref();
  return worker;
}
