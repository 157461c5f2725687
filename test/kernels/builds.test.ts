import t from 'tap';
import { wasmBase64 } from '../../solver/kernels/generated/linalg.js';
import { createRandom } from '../../solver/random.js';
import {
  fromTriangle,
  jacobiPositivePart,
  largestDifference,
  openLinalg,
  randomSymmetric,
} from '../support/linalg.js';

const ORDER = 45;
const entry = randomSymmetric(ORDER, createRandom(4));
const plain = wasmBase64.at(-1);

function runKernels(builds) {
  const { kernel, allocate, matrix } = openLinalg(4, builds);
  const single = matrix(Float32Array, ORDER, ORDER, entry);
  kernel.projectPsd(
    single.address,
    ORDER,
    single.stride,
    single.address,
    allocate(kernel.psdWorkspaceBytes(ORDER)),
    0,
  );
  const factor = matrix(Float64Array, ORDER, ORDER, (row, column) =>
    column > row ? 0 : Math.round(2 ** 19 * entry(row, column)) / 2 ** 19,
  );
  const remainder = matrix(Float64Array, ORDER, ORDER, entry);
  kernel.subtractGramLower(
    remainder.address,
    factor.address,
    ORDER,
    factor.stride,
    allocate(kernel.gramWorkspaceBytes()),
  );
  return { projection: fromTriangle(single.at), remainder: remainder.at };
}

t.test('the plain build runs on an engine without relaxed SIMD', async (t) => {
  t.ok(WebAssembly.validate(Buffer.from(plain, 'base64')));
});

t.test('a build that the engine refuses gives way to the plain one', async (t) => {
  const { projection } = runKernels(['AAAA', plain]);
  t.ok(largestDifference(ORDER, ORDER, projection, jacobiPositivePart(ORDER, entry)) < 1e-5);
});

t.test('a factor on a grid gives the same product in both builds', async (t) => {
  t.equal(
    largestDifference(ORDER, ORDER, runKernels(wasmBase64).remainder, runKernels([plain]).remainder),
    0,
  );
});
