// The eigensolver and the kernels around it, beside LAPACK's ssyevd on one thread.
//   node --import=tsx bench/eigen.js [--quick] [--json]
// Each figure is the least CPU time over many calls on a random symmetric matrix. --json gives order 626 alone.
import { parseArgs } from 'node:util';
import { createRandom } from '../solver/random.js';
import { openLinalg, randomSymmetric } from '../test/support/linalg.js';
import { timeLapack, Unavailable } from './suite/processes.js';
import { markdownTable, milliseconds, ratio } from './suite/tables.js';

const { quick, json } = parseArgs({
  options: { quick: { type: 'boolean' }, json: { type: 'boolean' } },
}).values;
const orders = json ? [626] : quick ? [101, 626] : [50, 101, 197, 401, 626, 1090];
const secondsEach = quick ? 0.15 : 0.5;
const { kernel, allocate, matrix } = openLinalg(256);

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function leastMilliseconds(work) {
  let least = Infinity;
  for (let calls = 0, spent = 0; calls < 5 || spent < 1000 * secondsEach; calls++) {
    const started = cpuMilliseconds();
    work();
    const elapsed = cpuMilliseconds() - started;
    least = Math.min(least, elapsed);
    spent += elapsed;
  }
  return least;
}

function timersFor(order) {
  const entry = randomSymmetric(order, createRandom(order));
  const { address: input, stride } = matrix(Float32Array, order, order, entry);
  const output = matrix(Float32Array, order, order).address;
  const values = matrix(Float32Array, 1, order).address;
  const workspace = allocate(kernel.psdWorkspaceBytes(order));
  const factor = matrix(Float64Array, order, order).address;
  const ones = matrix(Float64Array, 1, order, () => 1).address;
  const zeros = matrix(Float32Array, order, order, () => 0).address;
  const target = matrix(Float64Array, order, order, entry).address;
  return {
    decomposition: () =>
      leastMilliseconds(() => {
        kernel.reduce(input, order, stride, workspace);
        kernel.eigenpairs(order, 0, order, values, output, stride, workspace, false);
      }),
    projection: () => leastMilliseconds(() => kernel.projectPsd(input, order, stride, output, workspace, 0)),
    factorAndGram: () =>
      leastMilliseconds(() => {
        kernel.factorDifference(input, zeros, order, ones, order, stride, factor, workspace);
        kernel.subtractGramLower(target, factor, order, stride, workspace);
      }),
  };
}

const lapack = await timeLapack(orders, secondsEach).catch((error) => {
  if (error instanceof Unavailable) return { milliseconds: {}, library: error.message };
  throw error;
});

if (json) {
  const ours = timersFor(626).decomposition();
  console.log(JSON.stringify({ milliseconds: ours, ratio: ours / lapack.milliseconds[626] }));
} else {
  const rows = orders.map((order) => {
    const { decomposition, projection, factorAndGram } = timersFor(order);
    const [ours, theirs] = [decomposition(), lapack.milliseconds[order]];
    const around = [projection(), factorAndGram()].map(milliseconds);
    return [order, milliseconds(ours), milliseconds(theirs), ratio(ours / theirs), ...around];
  });
  const header = [
    'order',
    'all eigenpairs',
    'LAPACK',
    'ratio',
    'projection at half rank',
    'Cholesky and Gram',
  ];
  console.log(`${markdownTable(header, rows)}\n\nLAPACK: ${lapack.library}.`);
}
