// Guesses at the work that is left below a node of the doubly nonnegative relaxation.
// Only estimates and the order of siblings depend on them.
import { FORECAST } from '../../tuning.js';
import type { FractionalBranching } from './branching.js';

/** Where a node stands. */
export interface Prospect {
  readonly stepUnits: number;
  /** The free items. */
  readonly size: number;
  /** From the cutoff down to the last bound. */
  readonly gap: number;
  /** And to the Lagrangian, if there is one. */
  readonly finalGap?: number;
}

/** The work units under each group of a branching, and then under the rest of its line. */
export function forecastChildren(
  { stepUnits, size, gap, finalGap }: Prospect,
  { gain, shares, isRestWide }: FractionalBranching,
): number[] {
  const levels = Math.max(0, (finalGap ?? gap) / gain) || 0;
  if (finalGap === undefined) {
    // Most of such a gap may be the bound's lag, so it says little.
    const { leastUnits, steps, perLevel, mostLevels, wideRest } = FORECAST.withoutLagrangian;
    const units = stepUnits * steps * (1 + perLevel * Math.min(levels, mostLevels));
    return shares.map(
      (_, child) => leastUnits + units * (isRestWide && child === shares.length - 1 ? wideRest : 1),
    );
  }
  const { ownSteps, stepsBelow, sharePower, leastShare, growth, typicalSize, sizePowers, mostLevels } =
    FORECAST;
  const widening = Math.expm1(growth * Math.min(levels, mostLevels)) / growth;
  const below = stepsBelow * widening ** 2 * (size / typicalSize) ** sizePowers.below;
  const own = ownSteps * (size / typicalSize) ** sizePowers.own;
  return shares.map((share) => stepUnits * (own + below * Math.max(leastShare, share) ** sharePower));
}

/** The work units that a node still needs, its descendants included. */
export function forecastRest(prospect: Prospect, branching: FractionalBranching): number {
  const own = FORECAST.stepsToCome * prospect.stepUnits;
  if (prospect.finalGap !== undefined && prospect.finalGap <= 0) return own;
  return forecastChildren(prospect, branching).reduce((sum, units) => sum + units, own);
}
