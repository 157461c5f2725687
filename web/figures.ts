import { known, type Figure, type JobView } from './job.js';

export type Rounding = 'down' | 'up' | 'nearest';

export const UNKNOWN = '–';
const COST_DIGITS = 6;

/** Whole numbers are printed in full, and the rest to at least `digits` significant digits. */
export function rounded(value: number, digits: number, rounding: Rounding): string {
  if (Number.isInteger(value)) return String(value);
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  if (decimals > 20) return String(value);
  const nearest = Number(value.toFixed(decimals));
  const step = 10 ** -decimals;
  if (rounding === 'down' && nearest > value) return (nearest - step).toFixed(decimals);
  if (rounding === 'up' && nearest < value) return (nearest + step).toFixed(decimals);
  return nearest.toFixed(decimals);
}

export function costText(cost: Figure): string {
  return known(cost) ? rounded(cost, COST_DIGITS, 'nearest') : UNKNOWN;
}

/** Rounded away from the solution, so that the printed figure is a bound too. */
export function boundText(bound: Figure, { maximise }: Pick<JobView, 'maximise'>): string {
  return known(bound) ? rounded(bound, COST_DIGITS, maximise ? 'up' : 'down') : UNKNOWN;
}

export function gapText(gap: Figure): string {
  return known(gap) ? `${rounded(100 * gap, 3, 'up')}%` : UNKNOWN;
}

export function speedText(wpm: number, rounding: Rounding): string {
  return `${rounded(wpm, 4, rounding)} wpm`;
}

export function countText(count: number): string {
  return count.toLocaleString('en-US');
}

export function durationText(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
