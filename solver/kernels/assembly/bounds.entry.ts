// The bounds that work on a matrix over pairs of placements: dual ascent and the doubly nonnegative relaxation.
export { setShape } from './bounds/shape';
export { ascend, boundTensor, fillCosts, roundTo, sumOfAbsolutes, sumOfSquares } from './bounds/tensor';
export {
  advance,
  findMultipliers,
  lineStride,
  negativePart,
  reflect,
  rescale,
  scaleCosts,
  subtractMultipliers,
} from './bounds/splitting';
export { choleskyLower, projectPsd, psdWorkspaceBytes, subtractGramLower } from './linalg';

export function heapStart(): usize {
  return __heap_base;
}
