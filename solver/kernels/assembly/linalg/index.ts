// Dense linear algebra for the bounds. Nothing here allocates.
//
// Matrices are row-major and stored in full, with `stride` elements to a row: a multiple of sixteen, at least the
// order, padded with zeros. Matrices and workspaces are 64-byte aligned and lie above `__heap_base`.
//
// A triangle is a symmetric matrix of which only the 4 × 4 tiles on and below the diagonal count. Threads that share a
// run of passes over triangles each keep the same rows in their own cache, which a mirror image would take from them.
import { choleskyWorkspaceBytes } from './cholesky';
import { preparationWorkspaceBytes } from './face';
import { congruenceWorkspaceBytes } from './face-projection';
import { projectionWorkspaceBytes } from './projection';

export { faceBytes, prepareFace } from './face';
export { projectPsdOnFace, restrictToFace } from './face-projection';
export { factorDifference } from './cholesky';
export { gramWorkspaceBytes, subtractGramLower } from './gram';
export { ACCUMULATE, LOWER_ONLY, multiply, NEGATE, TRANSPOSE_LEFT, TRANSPOSE_RIGHT } from './product';
export { projectPsd } from './projection';
export { completeSymmetric } from './symmetric';

/** Enough workspace for `projectPsd`, `factorDifference` and `multiply`, at this order or below. It keeps nothing between calls. */
export function psdWorkspaceBytes(order: i32): usize {
  return max(projectionWorkspaceBytes(order), choleskyWorkspaceBytes(order));
}

/** The same, and enough for `prepareFace` and `projectPsdOnFace` too. */
export function faceWorkspaceBytes(order: i32, freeCount: i32): usize {
  const forFace = max(preparationWorkspaceBytes(freeCount), congruenceWorkspaceBytes(order, freeCount));
  return max(psdWorkspaceBytes(order), forFace);
}
