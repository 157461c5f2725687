// The nearest positive semidefinite matrix.
import { eigenpairs, eigenWorkspaceBytes, positiveCount, reduce } from './eigen';
import { ACCUMULATE, LOWER_ONLY, multiply, PRODUCT_WORKSPACE_BYTES, TRANSPOSE_RIGHT } from './product';
import { cell, mirrorLower, roundUp, singleAt } from './vectors';

/** Room for the smaller side of a spectrum. */
function sideStride(order: i32): i32 {
  return roundUp((order >> 1) + 1, 16);
}

export function projectionWorkspaceBytes(order: i32): usize {
  return max(eigenWorkspaceBytes(order), PRODUCT_WORKSPACE_BYTES) + cell(0, sideStride(order), order + 1, 0);
}

/** Writes the first `count` vectors, each times the root of its eigenvalue's magnitude, to `factor`. */
export function scaleByRoots(
  factor: usize,
  vectors: usize,
  stride: i32,
  order: i32,
  values: usize,
  count: i32,
): void {
  for (let column = 0; column < count; column += 4) {
    const roots = f32x4.sqrt(f32x4.abs(v128.load(singleAt(values, column))));
    for (let row = 0; row < order; row++) {
      v128.store(
        cell(factor, stride, row, column),
        f32x4.mul(roots, v128.load(cell(vectors, stride, row, column))),
      );
    }
  }
}

/** result = base + factor · factorᵀ, exactly symmetric and zero padded. A `base` of 0 stands for zeros. */
export function addGram(
  result: usize,
  base: usize,
  order: i32,
  stride: i32,
  factor: usize,
  factorStride: i32,
  rank: i32,
  workspace: usize,
): void {
  const bytes = cell(0, stride, order, 0);
  if (base) memory.copy(result, base, bytes);
  else if (rank == 0) memory.fill(result, 0, bytes);
  if (rank == 0) return;
  const flags = TRANSPOSE_RIGHT | LOWER_ONLY | (base ? ACCUMULATE : 0);
  multiply(result, stride, factor, factorStride, factor, factorStride, order, order, rank, flags, workspace);
  mirrorLower(result, order, stride);
  for (let column = order; column < stride; column++) {
    for (let row = 0; row < order; row++) store<f32>(cell(result, stride, row, column), 0);
  }
}

/** Finishes a projection whose matrix has been reduced in `workspace`, from the smaller side of its spectrum. */
export function projectReduced(
  matrix: usize,
  order: i32,
  stride: i32,
  rank: i32,
  result: usize,
  workspace: usize,
): void {
  const fromNegatives = 2 * rank > order;
  const count = fromNegatives ? order - rank : rank;
  const factorStride = roundUp(count, 16);
  const values = workspace + max(eigenWorkspaceBytes(order), PRODUCT_WORKSPACE_BYTES);
  const factor = singleAt(values, factorStride);
  eigenpairs(order, fromNegatives ? rank : 0, count, values, factor, factorStride, workspace);
  scaleByRoots(factor, factor, factorStride, order, values, count);
  addGram(result, fromNegatives ? matrix : 0, order, stride, factor, factorStride, count, workspace);
}

/** Writes the positive part of `matrix` to `result` and returns its rank. A matrix that is not finite gives zeros. */
export function projectPsd(matrix: usize, order: i32, stride: i32, result: usize, workspace: usize): i32 {
  const rank = reduce(matrix, order, stride, workspace) ? positiveCount(order, workspace) : 0;
  projectReduced(matrix, order, stride, rank, result, workspace);
  return rank;
}
