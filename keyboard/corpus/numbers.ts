import { InputError } from '../../solver/errors.js';

export interface NumberCell {
  readonly text: string;
  readonly line: number;
}

const NUMBER = /^[+\-−]?(\d+([.,'’ \u00a0\u202f]\d+)*\.?|[.,]\d+)(e[+-]?\d+)? ?%?$/i;
/** As in 1,234, which is a thousand times more in one country than in another. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

export function looksNumeric(text: string): boolean {
  return NUMBER.test(text.trim());
}

/** Reads a column of non-negative numbers that share one decimal mark. `separator` is the table's. */
export function readNumbers(cells: readonly NumberCell[], separator: string, source: string): number[] {
  const digits = cells.map(({ text }) => text.replace(/[\s'’%+]/g, '').replace('−', '-'));
  const mark = decimalMark(digits, separator);
  if (mark === undefined) {
    const { text, line } = cells[digits.findIndex((number) => EITHER_WAY.test(number))];
    throw new InputError(
      `${source}, line ${line}: ${text.trim()} could have decimals or a thousands separator. ` +
        'Save the numbers without thousands separators, or with another number of decimals.',
    );
  }
  const wellFormed = mark === '.' ? /^[^,]*$|^\d+(,\d{2,3})*,\d{3}(\.|$)/ : /^[^.]*$|^\d+(\.\d{3})+(,|$)/;
  return digits.map((number, index) => {
    const value = wellFormed.test(number) ? valueOf(number, mark) : NaN;
    if (value >= 0 && Number.isFinite(value)) return value;
    const { text, line } = cells[index];
    const fault = value < 0 ? 'is negative' : value > 0 ? 'is too large' : 'is not a number like the others';
    throw new InputError(`${source}, line ${line}: ${text.trim()} ${fault}.`);
  });
}

function valueOf(number: string, mark: '.' | ','): number {
  return Number(mark === '.' ? number.replaceAll(',', '') : number.replaceAll('.', '').replace(',', '.'));
}

function decimalMark(numbers: readonly string[], separator: string): '.' | ',' | undefined {
  const marked = numbers.filter((number) => /[.,]/.test(number));
  if (marked.length === 0) return '.';
  const telling = marked.find((number) => !EITHER_WAY.test(number));
  const marks = (telling ?? marked[0]).match(/[.,]/g)!;
  const [last, other] = marks.at(-1) === '.' ? (['.', ','] as const) : ([',', '.'] as const);
  if (telling) return marks.length > 1 && marks[0] === last ? other : last;
  if (marked.length === numbers.length && separator !== ',') return last;
  // Tables are mostly sorted, and then only one reading keeps the order.
  const sorted = ([last, other] as const).filter((mark) =>
    numbers.every((number, at) => at === 0 || valueOf(number, mark) <= valueOf(numbers[at - 1], mark)),
  );
  if (sorted.length === 1) return sorted[0];
  return separator === ',' || (last === '.' && separator !== ';') ? '.' : undefined;
}
