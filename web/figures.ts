// The terminal's figures, for values that may be unknown.
import { formatBound, formatCost, formatGap } from '../formats/figures.js';
import { known, type Figure, type JobView } from './job.js';

export const UNKNOWN = '–';
const COST_DIGITS = 7;

export function costText(cost: Figure): string {
  return known(cost) ? formatCost(cost, COST_DIGITS) : UNKNOWN;
}

/** Rounded away from the solution, so that the printed figure is a bound too. */
export function boundText(bound: Figure, { maximise }: Pick<JobView, 'maximise'>): string {
  return known(bound) ? formatBound(bound, maximise ? 'up' : 'down', COST_DIGITS) : UNKNOWN;
}

export function gapText(gap: Figure): string {
  return known(gap) ? formatGap(gap) : UNKNOWN;
}
