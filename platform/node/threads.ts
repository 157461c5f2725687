import { totalmem } from 'node:os';
import { parentPort } from 'node:worker_threads';
import type { Threads } from '../platform.js';
import { noteThreadReady } from './engine.js';
import { spawn, startSpares, takeSpare } from './spare-thread.js';
import { usableCores } from './usable-cores.js';

let bytesEach: number | undefined;

export const threads: Threads = {
  usableCores,

  // The other half is for the pool of nodes, the warm starts and other programs.
  memoryBytesEach: () =>
    (bytesEach ??= Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 / usableCores()),

  cpuMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },

  prepare: startSpares,

  start({ onMessage, onEnd }, entry) {
    const worker = (entry ? undefined : takeSpare()) ?? spawn(entry);
    worker.on('message', onMessage);
    worker.on('error', (cause: Error) => onEnd(`died: ${cause.message}`, cause));
    worker.on('exit', (code) => onEnd(`exited with code ${code}`));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      end: async () => void (await worker.terminate()),
    };
  },

  serve(onMessage) {
    const port = parentPort;
    if (!port) throw new Error('this module runs on a thread');
    port.once('message', noteThreadReady).on('message', onMessage);
    return (message, transfer) => port.postMessage(message, transfer);
  },
};
