import type { Threads } from '../platform.js';
import { siteUrl } from './site-url.js';

const spares = new Set<Worker>();

const spawn = (entry = siteUrl('compute.js')): Worker => new Worker(entry, { type: 'module' });

function takeSpare(): Worker | undefined {
  const [worker] = spares;
  spares.delete(worker);
  return worker;
}

export const threads: Threads = {
  usableCores: () => navigator.hardwareConcurrency || 1,
  memoryBytesEach: () => 0,
  cpuMs: () => performance.now(),

  prepare(count = 1) {
    while (spares.size < count) {
      const worker = spawn();
      spares.add(worker);
      worker.onerror = () => void spares.delete(worker);
    }
  },

  start({ onMessage, onEnd }, entry) {
    const worker = (entry ? undefined : takeSpare()) ?? spawn(entry);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = ({ message }) => onEnd(message ? `died: ${message}` : 'could not be loaded');
    return {
      post: (message, transfer) => worker.postMessage(message, { transfer }),
      end: () => Promise.resolve(worker.terminate()),
    };
  },

  serve(onMessage) {
    addEventListener('message', ({ data }) => onMessage(data));
    return (message, transfer) => postMessage(message, { transfer });
  },
};
