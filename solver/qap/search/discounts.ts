import { ELIMINATION } from '../../tuning.js';
import type { NodeBound } from '../subproblem.js';
import { byPlacement } from './branching.js';
import type { Visit } from './visit.js';

/**
 * Left alone, the dual gives an unused placement just enough reduced cost to stay unused. Making it cheaper
 * by about the gap forces the dual to find that much more, which is what rules it out. Returns how much, by position in the mask.
 */
export function discountUnused(visit: Visit, fractions: Float64Array, result: NodeBound): Float64Array {
  const { subproblem } = visit;
  const gap = visit.gapAbove(result.bound);
  const { unusedFraction, discountedShareOfGap, mostDiscountInReducedCosts } = ELIMINATION;
  const { cells, size } = subproblem;
  const rowOf = (position: number): number => Math.floor(cells[position] / size);
  const reducedCosts = Array.from({ length: size }, (): number[] => []);
  fractions.forEach((fraction, position) => {
    if (fraction < unusedFraction)
      reducedCosts[rowOf(position)].push(result.placementBounds[position] - result.bound);
  });
  // A rare letter costs little anywhere, and cannot bear the discount that rules out a common one.
  const byRow = reducedCosts.map((costs) => {
    const median = costs.sort((first, second) => first - second)[costs.length >> 1] || 0;
    return Math.min(discountedShareOfGap * gap, mostDiscountInReducedCosts * median);
  });
  const discounts = fractions.map(
    (fraction, position) => byRow[rowOf(position)] * Math.max(0, 1 - fraction / unusedFraction),
  );
  return byPlacement(subproblem, discounts);
}
