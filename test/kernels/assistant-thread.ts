// Helps the kernel whose memory it is given, leaving and coming back all the time, and reports the parts that it did.
import { parentPort, workerData } from 'node:worker_threads';
import { Assistant } from '../../solver/assist.js';

const { memory, flags } = workerData;
const assistant = new Assistant(memory);
parentPort.postMessage('ready');
while (Atomics.load(flags, 0) === 0) {
  let turns = 0;
  Atomics.add(flags, 1, assistant.help(() => ++turns > 5) + assistant.leave());
}
