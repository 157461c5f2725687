import { quote } from '../../formats/suggest.js';
import { readText } from '../../formats/text.js';
import { InputError } from '../../solver/errors.js';
import type { Key } from '../board/board.js';
import { describeKeys, keyNamed, requireKey } from '../board/key-sets.js';
import { looksNumeric, readNumbers } from '../corpus/numbers.js';
import { SEPARATORS, splitRows, type TableRow } from '../corpus/table-rows.js';
import type { Frame } from '../design.js';
import { locate, type Origin } from '../origin.js';
import type { PairTerm } from './term.js';

const MAX_MATRIX_BYTES = 16 << 20;

/** A designer's own times: a row for each key left, and a column for each key reached. */
export async function readTimes(
  times: string | number[][],
  frame: Frame,
  origin: Origin,
): Promise<PairTerm['between']> {
  if (typeof times !== 'string') {
    checkSize(times, frame.keys, (row) =>
      origin.placeOf('model', 'times', ...(row === undefined ? [] : [row])),
    );
    return lookUp(times, frame.keys, frame.keys);
  }
  const path = locate(origin, 'model', times);
  const text = await readText(path, { ...origin, maxBytes: MAX_MATRIX_BYTES });
  const numbersIn = (rows: TableRow[]): number =>
    rows.flatMap(({ cells }) => cells).filter(looksNumeric).length;
  // The first separator that splits most rows, since a decimal comma can outnumber it.
  const separator = SEPARATORS.find((candidate) => {
    const rows = splitRows(text, candidate);
    const split = rows.filter(({ cells }) => cells.length > 1);
    return 2 * split.length > rows.length && numbersIn(split) > split.length;
  });
  if (separator === undefined) throw new InputError(`${path}: expected rows of times, one row for each key.`);
  const rows = splitRows(text, separator).map(({ cells, line }) => ({
    cells: cells.map((cell) => cell.trim()).filter((cell) => cell !== ''),
    line,
  }));
  const start = rows.findIndex(({ cells }) => cells.length > 1 && cells.slice(-2).every(looksNumeric));
  const body = rows.slice(start).filter(({ cells }) => !cells[0].startsWith('#'));
  const named = (names: readonly string[], line: number): Key[] =>
    names.map((name) => requireKey(frame.board, name, `${path}, line ${line}`));
  const hasRowNames = !looksNumeric(body[0].cells[0]);
  const rowKeys = hasRowNames ? body.flatMap(({ cells, line }) => named([cells[0]], line)) : undefined;
  const heading =
    start > 0 && rows[start - 1].cells.some((cell) => keyNamed(frame.board, cell))
      ? rows[start - 1]
      : undefined;
  const cells = body.map((row) =>
    row.cells.slice(hasRowNames ? 1 : 0).map((cell) => ({ text: cell, line: row.line })),
  );
  const columnKeys = heading
    ? named(heading.cells.slice(-cells.length), heading.line)
    : (rowKeys ?? frame.keys);
  checkSize(cells, columnKeys, (row) => (row === undefined ? path : `${path}, line ${body[row].line}`));
  const absent = frame.keys.filter((key) => !columnKeys.includes(key) || rowKeys?.includes(key) === false);
  if (absent.length > 0) throw new InputError(`${path}: there are no times for ${describeKeys(absent)}.`);
  const notNumber = cells.flat().find((cell) => !looksNumeric(cell.text));
  if (notNumber)
    throw new InputError(`${path}, line ${notNumber.line}: ${quote(notNumber.text)} is not a number.`);
  const values = readNumbers(cells.flat(), separator, path);
  const matrix = cells.map((row, at) => values.slice(at * row.length, (at + 1) * row.length));
  return lookUp(matrix, rowKeys ?? columnKeys, columnKeys);
}

function checkSize(
  rows: readonly unknown[][],
  keys: readonly Key[],
  placeOf: (row?: number) => string,
): void {
  const expected = `expected ${keys.length}, one for each of ${describeKeys(keys)}`;
  if (rows.length !== keys.length)
    throw new InputError(`${placeOf()}: found ${rows.length} rows of times, but ${expected}.`);
  const odd = rows.findIndex((row) => row.length !== keys.length);
  if (odd >= 0)
    throw new InputError(`${placeOf(odd)}: found ${rows[odd].length} times in a row, but ${expected}.`);
}

function lookUp(
  matrix: readonly number[][],
  rowKeys: readonly Key[],
  columnKeys: readonly Key[],
): PairTerm['between'] {
  return (from, to) => matrix[rowKeys.indexOf(from)][columnKeys.indexOf(to)];
}
