// The bounds that work on a matrix over pairs of placements: dual ascent and the doubly nonnegative relaxation.
export { addGroupPairs, addProducts, addTerm, startCosts } from './bounds/costs';
export { chargeLimit, measureLimit, priceProducts } from './bounds/limits';
export { releaseTriples, setTriples, sweepTriples } from './bounds/triples';
export { chargeRegions, measureRegions, regionScratchLength, setRegions } from './bounds/regions';
export { sweepTriangles } from './bounds/triangles';
export { findMultipliers, invertGeneralised, lineStride, unscaleMultipliers } from './bounds/multipliers';
export { probe } from './bounds/probing';
export { fillPrimal, makeIterate, meanCost, sumSquaresByRow } from './bounds/start';
export { gatherTriangle, packTriangle } from './bounds/packing';
export { setShape } from './bounds/shape';
export { advance, reflect, rescale, scaleCosts } from './bounds/splitting';
export { ascend, boundTensor } from './bounds/tensor';
export { roundTo, sumOfAbsolutes, sumOfSquares } from './bounds/lists';
export {
  completeSymmetric,
  faceBytes,
  faceWorkspaceBytes,
  factorDifference,
  gramWorkspaceBytes,
  prepareFace,
  projectPsdOnFace,
  restrictToFace,
  subtractGramLower,
} from './linalg';
export { clear } from './linalg/clear';

// An export is not inlined into its caller, which V8 would run unoptimised to the end.
export { probeIndex } from './bounds/probing';
export { countAboveEight } from './linalg/bisection';
export { subtractBand } from './linalg/gram';
export { findPanel } from './linalg/inverse-iteration';
export { reflectPanel } from './linalg/reflectors';
export { sweepGroups } from './linalg/sweep';

export { assist } from './assistant';
export { assistantCount, isHelpWanted, leaveSeat, takeSeat, wantHelp } from './team';

export function heapStart(): usize {
  return __heap_base;
}
