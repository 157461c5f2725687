export function gcd(first: number, second: number): number {
  while (second !== 0) [first, second] = [second, first % second];
  return Math.abs(first);
}

export const largestAbsolute = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The first option of the least score. Each is scored once. */
export function leastBy<Option>(options: readonly Option[], score: (option: Option) => number): Option {
  const scores = options.map((option) => score(option));
  return options[scores.reduce((best, value, index) => (value < scores[best] ? index : best), 0)];
}
