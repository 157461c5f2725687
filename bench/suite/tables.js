export function markdownTable(header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n');
}

export function median(values) {
  const sorted = [...values].sort((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const NONE = '–';
const formatted =
  (digits, unit = '', factor = 1) =>
  (value) =>
    Number.isFinite(value) ? `${Number((factor * value).toPrecision(digits))}${unit}` : NONE;

export const seconds = formatted(3, ' s');
export const milliseconds = formatted(3, ' ms');
export const megabytes = formatted(3, ' MB');
export const ratio = formatted(3, '×');
export const percent = formatted(2, '%', 100);
export const cost = formatted(9);
