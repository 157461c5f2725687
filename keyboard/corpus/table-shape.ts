import { looksNumeric } from './numbers.js';
import { SEPARATORS, splitRows, type TableRow } from './table-rows.js';

export interface TableShape {
  readonly separator: string;
  /** One column, or one for each character of a pair. */
  readonly textColumns: readonly number[];
  readonly countColumn: number;
  readonly width: number;
}

export interface TableEntry {
  readonly sequence: string;
  readonly text: string;
  readonly line: number;
}

const SAMPLE_ROWS = 300;
export const MOST_TITLE_ROWS = 3;
const COUNT_HEADING = /count|freq|occurr|prob|percent|share|anzahl|häufig|fréq|frecuencia|частот/i;
const KEY_NAMES = new Map([
  ...['space', 'spc', 'enter', 'return', 'tab', 'newline', '␣'].map((name) => [name, ' '] as const),
  ['comma', ','],
  ['period', '.'],
]);

/** How the start of a file is laid out as a table of counts; undefined if it reads as prose. */
export function recogniseTable(sample: string): TableShape | undefined {
  let best: { shape: TableShape; entries: number } | undefined;
  for (const separator of SEPARATORS) {
    const rows = splitRows(sample, separator).slice(0, SAMPLE_ROWS);
    const shape = guessShape(rows, separator);
    if (!shape) continue;
    const fits = rows.map((row) => entryOf(row, shape) !== undefined);
    const entries = fits.filter(Boolean).length;
    const body = rows.length - Math.min(fits.indexOf(true), MOST_TITLE_ROWS, entries);
    if (entries > (best?.entries ?? 0) && entries >= 0.6 * body) best = { shape, entries };
  }
  return best?.shape;
}

function guessShape(rows: readonly TableRow[], separator: string): TableShape | undefined {
  const numbered = rows.filter(({ cells }) => cells.length > 1 && cells.some(looksNumeric));
  if (numbered.length === 0) return undefined;
  const width = numbered.map(({ cells }) => cells.length).sort((a, b) => a - b)[numbered.length >> 1];
  const typical = numbered.filter(({ cells }) => cells.length === width);
  const mostly = (column: number, test: (cell: string) => boolean): boolean =>
    typical.filter(({ cells }) => test(cells[column])).length > 0.7 * typical.length;
  const columns = [...Array(width).keys()].filter((column) => !mostly(column, (cell) => cell === ''));
  const texts = columns.filter((column) => !mostly(column, looksNumeric));
  if (texts.length === 0) return undefined;
  const isPair = texts.length > 1 && texts.slice(0, 2).every((column) => mostly(column, namesOneCharacter));
  const textColumns = texts.slice(0, isPair ? 2 : 1);
  // A sentence with a number in it is no row of a table.
  if (separator === ' ' && texts.length > textColumns.length) return undefined;

  const isRank = (column: number): boolean =>
    typical.length > 2 &&
    Number(typical[0].cells[column]) <= 1 &&
    typical
      .slice(0, 5)
      .every(({ cells }, at) => Number(cells[column]) === Number(typical[0].cells[column]) + at);
  const numbers = columns.filter((column) => !texts.includes(column));
  const counts = numbers.filter((column) => !isRank(column) || (numbers.length === 1 && column > texts[0]));
  const heading = rows[rows.indexOf(numbered[0]) - 1]?.cells ?? [];
  const countColumn =
    counts.find((column) => heading.length === width && COUNT_HEADING.test(heading[column])) ??
    counts.find((column) => column > texts[0]) ??
    counts.at(-1);
  return countColumn === undefined ? undefined : { separator, textColumns, countColumn, width };
}

export const namesOneCharacter = (cell: string): boolean => [...characterNamed(cell)].length === 1;

export function characterNamed(cell: string): string {
  const name = cell.trim();
  return cell !== '' && name === ''
    ? ' '
    : (KEY_NAMES.get(name.toLowerCase()) ?? unescape(name).normalize('NFC'));
}

function unescape(text: string): string {
  return text.replace(/\\([nrt\\])/g, (_, letter) => (letter === '\\' ? '\\' : ' ')).replaceAll('␣', ' ');
}

export function entryOf(row: TableRow, shape: TableShape): TableEntry | undefined {
  const { cells, line } = row;
  const { textColumns, countColumn } = shape;
  const byPosition = textColumns.length === 1 ? entryByPosition(row, shape) : undefined;
  if (byPosition) return byPosition;
  const text = cells[countColumn] ?? '';
  if (!looksNumeric(text) || textColumns.some((column) => !cells[column])) return undefined;
  // An unquoted decimal comma, or a sentence, makes a row too long.
  if (cells.slice(shape.width).some((cell) => cell.trim() !== '')) return undefined;
  if (textColumns.length > 1) {
    const pair = textColumns.map((column) => cells[column]);
    return pair.every(namesOneCharacter)
      ? { sequence: pair.map(characterNamed).join(''), text, line }
      : undefined;
  }
  const cell = cells[textColumns[0]];
  const sequence = [...cell].length > 2 || cell.includes('␣') ? unescape(cell) : cell;
  return cell.trim().split(/\s+/).length > 3 ? undefined : { sequence, text, line };
}

/** A pair can hold the separator itself, unquoted, as in `,a,12` or `12 e `. Then only its place tells. */
function entryByPosition({ raw, line }: TableRow, shape: TableShape): TableEntry | undefined {
  const { separator, width, countColumn } = shape;
  if (raw === undefined || width !== 2) return undefined;
  const character = String.raw`(?:\\[nrt\\]|[^]\p{M}*)`;
  const [pair, count] = [`(?<pair>${character}{2})`, String.raw`(?<count>\s*[\d.]\S*?)`];
  const source =
    countColumn === 1 ? `^${pair}[${separator}]${count}\\s*$` : `^${count}[${separator}]${pair}$`;
  if (!patterns.has(source)) patterns.set(source, new RegExp(source, 'u'));
  const found = patterns.get(source)!.exec(raw)?.groups;
  if (!found?.pair.includes(separator) || found.count.trim().includes(separator)) return undefined;
  const sequence = [...found.pair].length > 2 ? unescape(found.pair) : found.pair;
  return looksNumeric(found.count) ? { sequence, text: found.count, line } : undefined;
}

const patterns = new Map<string, RegExp>();
