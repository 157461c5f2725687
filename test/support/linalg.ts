import { wasmBase64 } from '../../solver/kernels/generated/linalg.js';
import { instantiateKernel } from '../../solver/kernels/instantiate.js';

export const strideOf = (order) => Math.ceil(order / 16) * 16;

/** The linear algebra kernel, with a bump allocator whose blocks start as NaN and are fenced by NaN. */
export function openLinalg(megabytes = 64, builds = wasmBase64) {
  const kernel = instantiateKernel(builds);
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
  function matrix(Type, rows, columns, entry, rowMultiple = 1) {
    const stride = strideOf(columns);
    const length = Math.ceil(rows / rowMultiple) * rowMultiple * stride;
    const address = allocate(length * Type.BYTES_PER_ELEMENT);
    const cells = new Type(kernel.memory.buffer, address, length);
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

/** An orthonormal basis of the vectors' span, by Gram-Schmidt done twice. */
export function orthonormalise(vectors) {
  const basis = [];
  for (const original of vectors) {
    const vector = Float64Array.from(original);
    for (const earlier of [...basis, ...basis]) {
      const overlap = sumOver(vector.length, (index) => vector[index] * earlier[index]);
      for (let index = 0; index < vector.length; index++) vector[index] -= overlap * earlier[index];
    }
    const length = Math.hypot(...vector);
    if (length > 1e-9) basis.push(vector.map((entry) => entry / length));
  }
  return basis;
}

/** Maps a spectrum to `entry(row, column)` of the matrix that has it, in one fixed random orthonormal basis. */
export function randomBasis(order, random) {
  const basis = orthonormalise(
    Array.from({ length: order }, () => Array.from({ length: order }, () => random() - 0.5)),
  );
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

export const sumOver = (count, term) => {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += term(index);
  return sum;
};

/** The positive part by cyclic Jacobi rotations in double precision. */
export function jacobiPositivePart(order, entry) {
  const square = (source) =>
    Array.from({ length: order }, (_, row) =>
      Float64Array.from({ length: order }, (_, column) => source(row, column)),
    );
  const rows = square(entry);
  const vectors = square((row, column) => Number(row === column));
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < order; p++) {
      for (let q = 0; q < p; q++) {
        if (rows[p][q] === 0) continue;
        const angle = Math.atan((2 * rows[p][q]) / (rows[p][p] - rows[q][q])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const rotate = (first, i, second, j) => {
          const kept = first[i];
          first[i] = cos * kept + sin * second[j];
          second[j] = cos * second[j] - sin * kept;
        };
        for (let k = 0; k < order; k++) rotate(rows[p], k, rows[q], k);
        for (let k = 0; k < order; k++) rotate(rows[k], p, rows[k], q);
        for (let k = 0; k < order; k++) rotate(vectors[p], k, vectors[q], k);
      }
    }
  }
  return (row, column) =>
    sumOver(order, (k) => Math.max(0, rows[k][k]) * vectors[k][row] * vectors[k][column]);
}

const isInTriangle = (row, column) => column >> 2 <= row >> 2;

/** What a kernel is given as a triangle: NaN above the tiles on the diagonal. */
export const asTriangle = (entry) => (row, column) => (isInTriangle(row, column) ? entry(row, column) : NaN);

/** The symmetric matrix that a triangle stands for. */
export const fromTriangle = (entry) => (row, column) =>
  isInTriangle(row, column) ? entry(row, column) : entry(column, row);
