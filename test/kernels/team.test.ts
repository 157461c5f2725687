import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { assist } from '../../solver/assist.js';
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

t.test('an assistant that joins writes nothing over the static data of the kernel', async (t) => {
  const staticData = new Uint8Array(kernel.memory.buffer, 2048, kernel.heapStart() - 2048);
  const before = staticData.slice();
  staticData.fill(0xa5);
  t.equal(
    assist(kernel.memory, () => true),
    0,
  );
  t.ok(staticData.every((byte) => byte === 0xa5));
  staticData.set(before);
});

t.test('assistants that come and go change no result', async (t) => {
  const [alone, probed, remainder] = [boundsAfterSteps(), probedBounds(), gramRemainder()];
  t.ok(alone.hasCuts);
  const flags = new Int32Array(new SharedArrayBuffer(8));
  const program = compiledProgram('test/kernels/assistant-thread.ts');
  const workerData = { memory: kernel.memory, flags };
  const threads = [1, 2, 3].map(() => new Worker(program, { workerData, execArgv: [] }));
  t.teardown(() => Promise.all(threads.map((thread) => thread.terminate())));
  kernel.wantHelp(true);
  await Promise.all(threads.map((thread) => once(thread, 'message')));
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
