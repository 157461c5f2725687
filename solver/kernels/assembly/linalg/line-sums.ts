// Products GᵀX, where G has a row for each coordinate, with its weight on its two lines and zeros elsewhere.
// Each part sums some rows of X in a table of its own. The parts are even whichever core is faster, so that the same
// product always rounds alike.
import { MOST_PARTS, operand, setOperands, share, shareStart } from '../team';
import { ROWS_PER_PART } from './symmetric';
import { addAt, cell, roundUp, singleAt } from './vectors';

// G is a list of records.
const RECORD_BYTES: usize = 16;
export const FIRST_LINE = 0;
export const SECOND_LINE = 4;
export const WEIGHT = 8;

/** A band's sums on one line fill a cache line. */
const BAND_ROWS = 16;

export function recordAt(records: usize, coordinate: i32): usize {
  return records + <usize>coordinate * RECORD_BYTES;
}

export function setRecord(record: usize, firstLine: i32, secondLine: i32, weight: f32): void {
  v128.store(record, i32x4(firstLine, secondLine, reinterpret<i32>(weight), 0));
}

/** The row of a table for `record + FIRST_LINE` or `record + SECOND_LINE`. */
export function lineRow(table: usize, stride: i32, line: usize): usize {
  return cell(table, stride, load<i32>(line), 0);
}

/** Room for the tables of all parts but one. */
export function spareSumsBytes(lines: i32, stride: i32): usize {
  return cell(0, stride, (MOST_PARTS - 1) * lines, 0);
}

function addRow(record: usize, source: usize, columns: i32, sums: usize, stride: i32): void {
  const weight = v128.load32_splat(record, WEIGHT);
  const first = lineRow(sums, stride, record + FIRST_LINE);
  const second = lineRow(sums, stride, record + SECOND_LINE);
  for (let at: usize = 0, end = singleAt(0, columns); at < end; at += 16) {
    const weighted = f32x4.mul(weight, v128.load(source + at));
    addAt(first + at, weighted);
    addAt(second + at, weighted);
  }
}

function addQuad(record: usize, entries: v128, sums: usize, stride: i32): void {
  const weighted = f32x4.mul(v128.load32_splat(record, WEIGHT), entries);
  addAt(lineRow(sums, stride, record + FIRST_LINE), weighted);
  addAt(lineRow(sums, stride, record + SECOND_LINE), weighted);
}

/** Adds what the mirror image of a band's tiles below the diagonal holds. */
function addMirrored(records: usize, matrix: usize, top: i32, bottom: i32, sums: usize, stride: i32): void {
  const rowBytes = singleAt(0, stride);
  // Neighbouring columns share a line, and going down the band first leaves each sum time to be stored.
  for (let column = 0; column < bottom; column += 4) {
    const record = recordAt(records, column);
    for (let row = max(top, column + 4); row < bottom; row += 4) {
      const tile = cell(matrix, stride, row, column);
      const row0 = v128.load(tile);
      const row1 = v128.load(tile + rowBytes);
      const row2 = v128.load(tile + 2 * rowBytes);
      const row3 = v128.load(tile + 3 * rowBytes);
      const upperLeft = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
      const upperRight = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
      const lowerLeft = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
      const lowerRight = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
      const to = singleAt(sums, row);
      inline.always(addQuad(record, v128.shuffle<f64>(upperLeft, lowerLeft, 0, 2), to, stride));
      inline.always(
        addQuad(record + RECORD_BYTES, v128.shuffle<f64>(upperLeft, lowerLeft, 1, 3), to, stride),
      );
      inline.always(
        addQuad(record + 2 * RECORD_BYTES, v128.shuffle<f64>(upperRight, lowerRight, 0, 2), to, stride),
      );
      inline.always(
        addQuad(record + 3 * RECORD_BYTES, v128.shuffle<f64>(upperRight, lowerRight, 1, 3), to, stride),
      );
    }
  }
}

/** The last part has the longest rows, and so it is the one that writes the result itself. */
function tableOf(part: i32, parts: i32): usize {
  return part == parts - 1 ? <usize>operand(4) : cell(operand(6), operand(3), part * operand(5), 0);
}

function clearedTableOf(part: i32, parts: i32): usize {
  const sums = tableOf(part, parts);
  memory.fill(sums, 0, cell(0, operand(3), operand(5), 0));
  return sums;
}

function rectanglePart(part: i32, parts: i32): void {
  const rows = operand(2);
  const stride = operand(3);
  const sums = clearedTableOf(part, parts);
  for (let row = (rows * part) / parts, end = (rows * (part + 1)) / parts; row < end; row++)
    addRow(recordAt(operand(0), row), cell(operand(1), stride, row, 0), stride, sums, stride);
}

function bandsStart(part: i32, parts: i32): i32 {
  const bands = roundUp(operand(2), BAND_ROWS) / BAND_ROWS;
  return BAND_ROWS * <i32>nearest(<f64>bands * sqrt(<f64>part / <f64>parts));
}

function trianglePart(part: i32, parts: i32): void {
  const records: usize = operand(0);
  const matrix: usize = operand(1);
  const stride = operand(3);
  const sums = clearedTableOf(part, parts);
  for (let top = bandsStart(part, parts), end = bandsStart(part + 1, parts); top < end; top += BAND_ROWS) {
    const bottom = min(operand(2), top + BAND_ROWS);
    for (let row = top; row < bottom; row++)
      addRow(recordAt(records, row), cell(matrix, stride, row, 0), row + 1, sums, stride);
    addMirrored(records, matrix, top, bottom, sums, stride);
  }
}

function addTablesPart(part: i32, parts: i32): void {
  const stride = operand(3);
  const tables = operand(7);
  const first = shareStart(stride, 16, part, parts);
  const end = shareStart(stride, 16, part + 1, parts);
  for (let table = 0; table < tables - 1; table++) {
    const toTable = tableOf(table, tables) - operand(4);
    for (let line = 0, lines = operand(5); line < lines; line++) {
      const rowEnd = cell(operand(4), stride, line, end);
      for (let at = cell(operand(4), stride, line, first); at < rowEnd; at += 16)
        addAt(at, v128.load(at + toTable));
    }
  }
}

/**
 * Writes the sums of the first rows of a matrix, as a table with the same stride. If the matrix is symmetric, its
 * triangle is enough, and the sums past the last column up to a multiple of four may be anything.
 */
export function sumByLine(
  records: usize,
  matrix: usize,
  isSymmetric: bool,
  rows: i32,
  stride: i32,
  sums: usize,
  lines: i32,
  spare: usize,
): void {
  setOperands(0, records, matrix, rows, stride);
  setOperands(4, sums, lines, spare);
  const tables = share(rows / (2 * ROWS_PER_PART), isSymmetric ? trianglePart : rectanglePart);
  setOperands(4, sums, lines, spare, tables);
  if (tables > 1) share(stride / (2 * ROWS_PER_PART), addTablesPart);
}
