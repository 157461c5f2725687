// A compute thread whose searcher does what the problem's text says.
import { InputError } from '../../solver/errors.js';
import { createKernelMemory } from '../../solver/kernels/instantiate.js';
import { serveTasks } from '../../worker/serve-tasks.js';
import { intervalProblem, outcomeOf } from '../support/interval-problem.js';

const scripts = {
  'report, then wait for a lower cutoff or a stop'({ node }, control) {
    control.reportSolution([7]);
    control.reportSolution([0]);
    const ownCutoff = control.cutoff();
    control.reportBound(5);
    const nap = new Int32Array(new SharedArrayBuffer(4));
    while (!control.shouldStop() && control.cutoff() === ownCutoff) Atomics.wait(nap, 0, 0, 5);
    return control.shouldStop()
      ? { open: [node], closedBound: ownCutoff }
      : { closedBound: control.cutoff() };
  },
  'count in the warm start'({ node, warmStart }) {
    const data = Uint8Array.of((warmStart?.[0] ?? 0) + 1);
    const warmStarts = ['named', 'unnamed'].map((key) => ({ key, data }));
    return { closedBound: data[0], open: [{ ...node, warmStartKey: 'named' }], warmStarts };
  },
  'ask for help with a node, then wait for a stop'({ node }, control) {
    if (node) control.askForHelp(createKernelMemory());
    const nap = new Int32Array(new SharedArrayBuffer(4));
    while (!control.shouldStop()) Atomics.wait(nap, 0, 0, 5);
    return {};
  },
  'ignore a stop': () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  throw() {
    throw new InputError('no good');
  },
  exit: () => process.exit(9),
};

serveTasks(async (bytes) => ({
  ...intervalProblem([30, 20], { granularity: 1 }),
  createSearcher: async () => ({
    expand: (work, control) =>
      outcomeOf(work, { warmStarts: [], ...scripts[Buffer.from(bytes).toString()](work, control) }),
    dispose() {},
  }),
}));
