// Figures for people. A bound is rounded away from the optimum and a gap upwards, so that print never
// claims more than was proven.

export type Rounding = 'down' | 'up' | 'nearest';

const FULL_DIGITS = 12;

/** Rounds to the digits that `write` keeps, of which the last is worth `step`. */
function rounded(value: number, rounding: Rounding, step: number, write: (value: number) => string): string {
  const nearest = Number(write(value));
  if (rounding === 'down' && nearest > value) return write(nearest - step);
  if (rounding === 'up' && nearest < value) return write(nearest + step);
  return write(value);
}

function significant(value: number, rounding: Rounding, digits: number): string {
  const exponent = Number(value.toExponential().split('e')[1]);
  const write = (figure: number): string => String(Number(figure.toPrecision(digits)));
  return rounded(value, rounding, 10 ** (exponent + 1 - digits), write);
}

/** Whole numbers in full, others to `digits` significant digits but never fewer than their whole part. */
export function formatBound(bound: number, rounding: Rounding, digits = FULL_DIGITS): string {
  if (Number.isSafeInteger(bound) || !Number.isFinite(bound)) return String(bound);
  const wholeDigits = Math.min(15, Math.ceil(Math.log10(Math.abs(bound))));
  return significant(bound, rounding, Math.max(digits, wholeDigits));
}

export function formatCost(cost: number, digits = FULL_DIGITS): string {
  return formatBound(cost, 'nearest', digits);
}

export function formatSpeed(wpm: number, rounding: Rounding = 'nearest'): string {
  return `${rounded(wpm, rounding, 0.01, (figure) => figure.toFixed(2))} wpm`;
}

/** A fraction as a percentage of three digits. */
export function formatGap(gap: number): string {
  if (!Number.isFinite(gap)) return 'unknown';
  if (gap === 0) return '0%';
  if (gap < 1e-8) return '<0.000001%';
  // Rounded as a fraction, since scaling it first would round too.
  return `${Number((Number(significant(gap, 'up', 3)) * 100).toPrecision(3))}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60
    ? `${minutes} min ${whole % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** With thousands marked. `toLocaleString` would spend tens of milliseconds loading locale data. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
