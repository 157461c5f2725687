import { wasmBase64 } from '../../dist/solver/kernels/generated/linalg.js';
import { instantiateKernel } from '../../dist/solver/kernels/instantiate.js';

export const strideOf = (order) => Math.ceil(order / 16) * 16;

/** The linear algebra kernel, with a bump allocator whose blocks start as NaN and are fenced by NaN. */
export function openLinalg(megabytes = 64) {
  const kernel = instantiateKernel(wasmBase64);
  kernel.memory.grow(megabytes * 16);
  const fences = [];
  let top = kernel.heapBase();

  function allocate(bytes) {
    const address = Math.ceil(top / 64) * 64;
    top = address + bytes + 256;
    new Uint8Array(kernel.memory.buffer, address, bytes + 256).fill(0xff);
    fences.push(new Uint8Array(kernel.memory.buffer, address + bytes, 256));
    return address;
  }

  /** A zero-padded matrix of `entry(row, column)`; without `entry`, NaN throughout. */
  function matrix(Type, rows, columns, entry) {
    const stride = strideOf(columns);
    const address = allocate(rows * stride * Type.BYTES_PER_ELEMENT);
    const cells = new Type(kernel.memory.buffer, address, rows * stride);
    const assign = (source) => {
      cells.fill(0);
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) cells[row * stride + column] = source(row, column);
      }
    };
    if (entry) assign(entry);
    return { address, stride, cells, assign, at: (row, column) => cells[row * stride + column] };
  }

  const fencesHold = () => fences.every((fence) => fence.every((byte) => byte === 0xff));
  return { kernel, allocate, matrix, fencesHold };
}

/** `entry(row, column)` of a symmetric matrix with entries uniform in [-1, 1). */
export function randomSymmetric(order, random) {
  const cells = Float64Array.from({ length: order * order }, () => 2 * random() - 1);
  return (row, column) => cells[Math.max(row, column) * order + Math.min(row, column)];
}

/** Maps a spectrum to `entry(row, column)` of the matrix that has it, in one fixed random orthonormal basis. */
export function randomBasis(order, random) {
  const basis = [];
  while (basis.length < order) {
    const vector = Float64Array.from({ length: order }, () => random() - 0.5);
    for (const earlier of [...basis, ...basis]) {
      let overlap = 0;
      for (let index = 0; index < order; index++) overlap += vector[index] * earlier[index];
      for (let index = 0; index < order; index++) vector[index] -= overlap * earlier[index];
    }
    const length = Math.hypot(...vector);
    basis.push(vector.map((entry) => entry / length));
  }
  return (spectrum) => (row, column) => {
    let sum = 0;
    for (let index = 0; index < order; index++)
      sum += spectrum[index] * (basis[row][index] * basis[column][index]);
    return sum;
  };
}

/** The largest difference between two `entry(row, column)` functions; NaN if either gives one. */
export function largestDifference(rows, columns, first, second) {
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      largest = Math.max(largest, Math.abs(first(row, column) - second(row, column)));
    }
  }
  return largest;
}
