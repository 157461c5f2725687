import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { Assistant } from '../../solver/assist.js';
import { largestAbsolute } from '../../solver/numbers.js';
import { Dnn } from '../../solver/qap/bounds/dnn.js';
import { DualAscent } from '../../solver/qap/bounds/dual-ascent.js';
import { takeBoundsKernel } from '../../solver/qap/bounds/kernel.js';
import { Lifted } from '../../solver/qap/bounds/lifted.js';
import { evaluateAndProbe } from '../../solver/qap/bounds/probing.js';
import { SafeBound } from '../../solver/qap/bounds/safe-bound.js';
import { createCostModel } from '../../solver/qap/cost-model.js';
import { initialMask } from '../../solver/qap/mask.js';
import { createSubproblem } from '../../solver/qap/subproblem.js';
import { createRandom } from '../../solver/random.js';
import { denseQap } from '../support/dense-qap.js';
import { waitFor } from '../support/cli.js';
import { compiledProgram } from '../support/programs.js';

const { kernel } = takeBoundsKernel();

/** Random flows on a grid of six columns. */
function gridQap(size) {
  const qap = denseQap(size);
  const apart = (one, other) =>
    Math.abs((one % 6) - (other % 6)) + Math.abs(Math.floor(one / 6) - Math.floor(other / 6));
  const distance = qap.terms[0].distance.map((_, entry) => apart(Math.floor(entry / size), entry % size));
  return { ...qap, terms: [{ flow: qap.terms[0].flow, distance }] };
}

const model = createCostModel(gridQap(24));
const liftedRoot = () => new Lifted(model, createSubproblem(model, initialMask(model.qap)));

/** With cuts, so that every job is on the way. */
function boundsAfterSteps() {
  const dnn = new Dnn(liftedRoot());
  dnn.startCuts();
  for (let step = 0; step < 4; step++) dnn.step();
  dnn.fractionalSolution();
  dnn.rebalance();
  dnn.step();
  const safe = dnn.safeBound(0);
  const { bound } = safe.evaluate();
  const ascent = new DualAscent(safe);
  ascent.pass();
  return { hasCuts: dnn.hasCuts, bound, polished: ascent.evaluate().bound };
}

/** No placement reaches the cutoff, so no probe depends on another, and every order gives the same bits. */
const probedBounds = () => evaluateAndProbe(new SafeBound(liftedRoot(), 0), 1e5, 100).probed.placementBounds;

/** Each is cleared as soon as the memory has grown for it. */
function takeNewPages() {
  const { arena } = takeBoundsKernel();
  arena.top = kernel.memory.buffer.byteLength;
  for (let block = 0; block < 16; block++) arena.allocate(2 ** 20);
}

/** On whole numbers, where every order of summing gives the same bits. */
function gramRemainder() {
  const { arena } = takeBoundsKernel();
  const [order, stride] = [530, 544];
  const random = createRandom(1);
  const factor = arena.zeros(Float64Array, stride * stride);
  const target = arena.zeros(Float64Array, stride * stride);
  const workspace = arena.scratch(Uint8Array, kernel.gramWorkspaceBytes());
  const entries = factor.values;
  for (let row = 0; row < order; row++)
    for (let column = 0; column <= row; column++) entries[row * stride + column] = Math.floor(99 * random());
  kernel.subtractGramLower(target.address, factor.address, order, stride, workspace.address);
  return Buffer.from(target.values.slice().buffer);
}

/** The first flag ends their loops, and the second counts their parts. */
async function startAssistants(t, count, memory) {
  const flags = new Int32Array(new SharedArrayBuffer(8));
  const program = compiledProgram('test/kernels/assistant-thread.ts');
  const options = { workerData: { memory, flags }, execArgv: [] };
  const threads = Array.from({ length: count }, () => new Worker(program, options));
  t.teardown(() => Promise.all(threads.map((thread) => thread.terminate())));
  await Promise.all(threads.map((thread) => once(thread, 'message')));
  return { flags, threads };
}

t.test('an assistant that joins writes only constants over the static data of the kernel', async (t) => {
  boundsAfterSteps();
  const staticData = new Uint8Array(kernel.memory.buffer, 0, kernel.heapStart());
  const before = staticData.slice();
  staticData.fill(0xa5);
  new Assistant(kernel.memory);
  const written = [...staticData.keys()].filter((at) => staticData[at] !== 0xa5);
  t.ok(written.every((at) => staticData[at] === before[at]));
  t.ok(written.length < 8192, 'and none of its scratch space');
  staticData.set(before);
});

t.test('assistants that come and go change no result', async (t) => {
  const [alone, probed, remainder] = [boundsAfterSteps(), probedBounds(), gramRemainder()];
  t.ok(alone.hasCuts);
  const { flags } = await startAssistants(t, 3, kernel.memory);
  kernel.wantHelp(true);
  for (let round = 0; round < 20 && (round === 0 || Atomics.load(flags, 1) === 0); round++) {
    const helped = boundsAfterSteps();
    t.ok(Math.abs(helped.bound / alone.bound - 1) < 1e-3);
    t.ok(Math.abs(helped.polished - alone.polished) < 0.2 * (alone.polished - alone.bound));
    t.strictSame(probedBounds(), probed);
    takeNewPages();
    t.ok(gramRemainder().equals(remainder));
  }
  t.ok(Atomics.load(flags, 1) > 0, `the assistants did ${flags[1]} parts`);
  Atomics.store(flags, 0, 1);
  kernel.wantHelp(false);
});

t.test('one assistant, which has a core to itself, changes no step', async (t) => {
  const entriesAfterSteps = () => {
    const dnn = new Dnn(liftedRoot());
    for (let step = 0; step < 3; step++) dnn.step();
    return dnn.state().entries;
  };
  const alone = entriesAfterSteps();
  const { flags } = await startAssistants(t, 1, kernel.memory);
  kernel.wantHelp(true);
  for (let round = 0; round < 4; round++) {
    const difference = entriesAfterSteps().map((entry, index) => entry - alone[index]);
    t.ok(largestAbsolute(difference) < 1e-3 * largestAbsolute(alone));
  }
  t.ok(Atomics.load(flags, 1) > 0);
  kernel.wantHelp(false);
});

t.test('an assistant outlives an owner that is ended in the middle of a step', async (t) => {
  const owner = new Worker(compiledProgram('test/kernels/owner-thread.ts'), { execArgv: [] });
  t.teardown(() => owner.terminate());
  const [memory] = await once(owner, 'message');
  const { flags, threads } = await startAssistants(t, 1, memory);
  await waitFor('some help', () => Atomics.load(flags, 1) > 100);
  await owner.terminate();
  Atomics.store(flags, 0, 1);
  t.strictSame(await once(threads[0], 'exit'), [0]);
});
