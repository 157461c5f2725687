// The nearest positive semidefinite matrix.
import { countExceeding, eigenpairs, eigenWorkspaceBytes, reduce } from './eigen';
import { ACCUMULATE, LOWER_ONLY, multiply, PRODUCT_WORKSPACE_BYTES, TRANSPOSE_RIGHT } from './product';
import { cell, roundUp, singleAt } from './vectors';

/** Room for the smaller side of a spectrum. */
function sideStride(order: i32): i32 {
  return roundUp((order >> 1) + 1, 16);
}

export function projectionWorkspaceBytes(order: i32): usize {
  return max(eigenWorkspaceBytes(order), PRODUCT_WORKSPACE_BYTES) + cell(0, sideStride(order), order + 1, 0);
}

/**
 * Writes the positive part of `matrix` to `result`, which may be the same, and returns its rank. Both are
 * triangles, and a matrix that is not finite gives zeros. Eigenvalues within `negligible` of zero need no vectors:
 * they are all kept or all dropped, and do not count in the rank.
 */
export function projectPsd(
  matrix: usize,
  order: i32,
  stride: i32,
  result: usize,
  workspace: usize,
  negligible: f32,
): i32 {
  const bytes = cell(0, stride, order, 0);
  const rank = reduce(matrix, order, stride, workspace) ? countExceeding(negligible, order, workspace) : 0;
  if (rank == 0) {
    memory.fill(result, 0, bytes);
    return 0;
  }

  // Either the positive part is built up, or the negative part is taken away: whichever has the lower rank.
  const firstNegative = max(rank, countExceeding(-negligible, order, workspace));
  const fromNegatives = order - firstNegative < rank;
  const count = fromNegatives ? order - firstNegative : rank;
  const width = roundUp(count, 16);
  const values = workspace + max(eigenWorkspaceBytes(order), PRODUCT_WORKSPACE_BYTES);
  const factor = singleAt(values, width);
  if (fromNegatives && result != matrix) memory.copy(result, matrix, bytes);
  if (count > 0) {
    eigenpairs(order, fromNegatives ? firstNegative : 0, count, values, factor, width, workspace, true);
    const flags = TRANSPOSE_RIGHT | LOWER_ONLY | (fromNegatives ? ACCUMULATE : 0);
    multiply(result, stride, factor, width, factor, width, order, order, count, flags, workspace);
  }
  return rank;
}
