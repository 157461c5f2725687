import type { Lifted } from './lifted.js';

/**
 * A generalised inverse of K'K, where each column of K is one weighted assignment equation. An extra row
 * and column stand for index 0, which enters every equation negated.
 */
export function inverseLineGram(lifted: Lifted, weights: Float32Array): Float32Array {
  const { kernel, arena, order, rowOf, columnOf } = lifted;
  const { size } = lifted.subproblem;
  const lines = 2 * size;
  const lineSums = lifted.lineSums.values.slice();
  const gram = new Float64Array(lines * lines).map(
    (_, entry) => lineSums[Math.floor(entry / lines)] * lineSums[entry % lines] * weights[0] ** 2,
  );
  for (let index = 1; index < order; index++) {
    const item = rowOf[index];
    const slot = size + columnOf[index];
    const square = weights[index] ** 2;
    gram[item * lines + item] += square;
    gram[slot * lines + slot] += square;
    gram[item * lines + slot] += square;
    gram[slot * lines + item] += square;
  }
  const { top } = arena;
  const inverse = arena.copy(Float64Array, gram);
  kernel.invertGeneralised(inverse.address, lines, arena.scratch(Float64Array, lines).address);
  gram.set(inverse.values);
  arena.top = top;

  const stride = kernel.lineStride();
  const extended = new Float32Array((lines + 2) * stride);
  let total = 0;
  for (let row = 0; row < lines; row++) {
    const entries = gram.subarray(row * lines, (row + 1) * lines);
    const sum = entries.reduce((sofar, entry, line) => sofar + entry * lineSums[line], 0);
    extended.set(entries, row * stride);
    extended[row * stride + lines] = extended[lines * stride + row] = -sum;
    total += sum * lineSums[row];
  }
  extended[lines * stride + lines] = total;
  return extended;
}
