/** With costs that are not whole numbers, "optimal" means within this relative distance. */
export const OPTIMALITY_TOLERANCE = 1e-6;

/** The distance between a cost and its bound, relative to the cost. */
export function relativeGap(objective: number, bound: number): number {
  if (bound >= objective) return 0;
  return Number.isFinite(objective) ? (objective - bound) / Math.abs(objective) : Infinity;
}

/**
 * The least bound that closes a node. With a granularity g, costs step down from the incumbent by g,
 * so a bound just above `incumbent - g` is enough; `sharpenBound` then lifts it to the incumbent.
 */
export function cutoffFor(incumbent: number, gap: number, granularity: number): number {
  if (incumbent === Infinity) return Infinity;
  // A hair less than asked for, so that rounding cannot leave the final gap above the request.
  const slack = Math.max(gap, granularity > 0 ? 0 : OPTIMALITY_TOLERANCE) * Math.abs(incumbent) * (1 - 1e-9);
  if (granularity === 0) return incumbent - slack;
  const firstExcluded = incumbent - (Math.floor(slack / granularity) + 1) * granularity;
  return firstExcluded + Math.max(granularity * 1e-6, Math.abs(firstExcluded) * Number.EPSILON);
}

/** The bound to report: at most the incumbent, and raised to the next cost that can occur. */
export function sharpenBound(bound: number, incumbent: number, granularity: number): number {
  if (bound >= incumbent) return incumbent;
  if (granularity === 0 || !Number.isFinite(bound) || !Number.isFinite(incumbent)) return bound;
  // Rounding can only add a step here, which errs on the low side.
  return incumbent - Math.floor((incumbent - bound) / granularity) * granularity;
}

/** Whether a sharpened bound proves the incumbent optimal. */
export function provesOptimal(bound: number, incumbent: number, granularity: number): boolean {
  if (incumbent === Infinity) return false;
  return relativeGap(incumbent, bound) <= (granularity > 0 ? 0 : OPTIMALITY_TOLERANCE);
}
