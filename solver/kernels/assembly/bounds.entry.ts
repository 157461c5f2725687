// The bounds that work on a matrix over pairs of placements: dual ascent and the doubly nonnegative relaxation.
export { findMultipliers, lineStride } from './bounds/multipliers';
export { setShape } from './bounds/shape';
export { advance, negativePart, reflect, rescale, scaleCosts } from './bounds/splitting';
export { ascend, boundTensor, fillCosts, roundTo, sumOfAbsolutes, sumOfSquares } from './bounds/tensor';
export {
  choleskyLower,
  faceBytes,
  faceWorkspaceBytes,
  prepareFace,
  projectPsdOnFace,
  restrictToFace,
  subtractGramLower,
} from './linalg';

export function heapStart(): usize {
  return __heap_base;
}
