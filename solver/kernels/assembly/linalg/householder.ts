// Householder reduction of a symmetric matrix to tridiagonal form.
//
// Rows are eliminated from the last upwards. Reflector k is I − uuᵀ, where u has k entries and length √2 or 0.
// Threads that share the work each sweep some groups of rows, and meet once for each row to add up their images.
// Then each works out the same reflector for itself, which takes less time than sending it.
import { gather, Outcome, shareInLockstep } from '../lockstep';
import { operand, resultOf, setOperands, share, triangleShareStart } from '../team';
import { leadingSquares, makeReflector, prepareUpdate, productOf, sendImage } from './elimination';
import {
  clearVectors,
  earlierImages,
  exchange,
  firstGroup,
  sentImageOf,
  sentRowOf,
  vectorsOf,
} from './exchange';
import { clearEnds, noteCopies, reflectorOf } from './reflectors';
import { copyToTiles, entryOf, IMAGE, readRow, sweepGroups } from './sweep';
import { ROWS_PER_PART } from './symmetric';
import { cell, doubleAt, singleAt } from './vectors';

/** Assistants come and go between stints of so many rows. */
const STINT_ROWS = 64;
/** A sweep is worth one more thread for each so many rows. More than a stint, so that the last part keeps the last row. */
const SWEPT_ROWS_PER_PART = 100;

function largestPart(part: i32, parts: i32): void {
  const matrix: usize = operand(0);
  const order = operand(1);
  const stride = operand(2);
  // Magnitudes order as their bits do, with NaN on top.
  let largest = i32x4.splat(0);
  const end = triangleShareStart(order, 1, part + 1, parts);
  for (let row = triangleShareStart(order, 1, part, parts); row < end; row++) {
    const last = cell(matrix, stride, row, row);
    for (let from = cell(matrix, stride, row, 0); from <= last; from += 16) {
      largest = i32x4.max_s(largest, f32x4.abs(v128.load(from)));
    }
  }
  v128.store(resultOf(part), largest);
}

/** The largest magnitude in the lower triangle; infinite or NaN if an entry is. */
export function largestEntry(matrix: usize, order: i32, stride: i32): f32 {
  setOperands(0, matrix, order, stride);
  let largest = i32x4.splat(0);
  for (let part = share(order / ROWS_PER_PART, largestPart) - 1; part >= 0; part--)
    largest = i32x4.max_s(largest, v128.load(resultOf(part)));
  largest = i32x4.max_s(largest, v128.shuffle<i32>(largest, largest, 2, 3, 0, 1));
  return reinterpret<f32>(max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1)));
}

function copyPart(part: i32, parts: i32): void {
  const order = operand(1);
  const top = triangleShareStart(order, 4, part, parts);
  const bottom = min(order, triangleShareStart(order, 4, part + 1, parts));
  if (top < bottom)
    copyToTiles(operand(0), top, bottom, operand(2), reinterpret<f32>(operand(3)), operand(4));
}

/** The row that the owner eliminates next. Its entries are up to date, in the place of its reflector. */
let nextRow = 0;

/**
 * Eliminates the rows of one stint. All parts must get the very same bits, so they add in one order.
 * The owner has the top of the triangle, which it later finishes alone.
 */
function stintPart(part: i32, parts: i32): void {
  const tiles: usize = operand(0);
  const order = operand(1);
  const firstRow = operand(2);
  const diagonal: usize = operand(4);
  const coupling: usize = operand(5);
  const reflectors: usize = operand(6);
  const vectors = vectorsOf(tiles, order, part);
  const lastPart = parts - 1;
  let entries = reflectorOf(reflectors, order, part, firstRow);
  if (part > 0) {
    memory.copy(vectors, vectorsOf(tiles, order, 0), <usize>((firstRow >> 2) + 1) * 64);
    memory.copy(entries, reflectorOf(reflectors, order, 0, firstRow), singleAt(0, firstRow + 1));
  }
  let squares = leadingSquares(entries, firstRow);
  for (let row = firstRow, isOn = gather(part, parts); isOn && row > max(-1, firstRow - STINT_ROWS); row--) {
    if (part == 0) store<f64>(doubleAt(diagonal, row), load<f32>(singleAt(entries, row)));
    if (part == 0) noteCopies(reflectors, row, parts);
    nextRow = row - 1;
    if (row == 0) return;
    const remaining = makeReflector(entries, row, squares, vectors);
    if (part == 0) store<f64>(doubleAt(coupling, row), remaining);

    const end = firstGroup(row, part + 1, parts);
    sweepGroups(tiles, vectors, firstGroup(row, part, parts), end);
    for (let spent = row; spent & 3; spent++) store<f32>(entryOf(vectors, spent), 0, IMAGE);
    const sentRow = sentRowOf(tiles, order, lastPart, row);
    if (part == lastPart) readRow(tiles, row - 1, sentRow);
    sendImage(vectors, end, sentImageOf(tiles, order, part, row));
    if (parts > 1) isOn = exchange(tiles, order, row, part, parts);

    let product: f32 = 0;
    for (let other = 0; other < parts; other++) product += productOf(sentImageOf(tiles, order, other, row));
    entries = reflectorOf(reflectors, order, part, row - 1);
    squares = prepareUpdate(
      vectors,
      sentImageOf(tiles, order, lastPart, row),
      earlierImages(tiles, order, row, part, parts),
      firstGroup(row, lastPart, parts),
      product,
      row - 1,
      sentRow,
      entries,
    );
  }
}

/**
 * Reduces `scale · matrix`, whose entries are at most one. `diagonal` and `coupling` are doubles, and
 * coupling[k] joins rows k − 1 and k.
 */
export function tridiagonalise(
  matrix: usize,
  order: i32,
  stride: i32,
  scale: f32,
  diagonal: usize,
  coupling: usize,
  reflectors: usize,
  workspace: usize,
): void {
  let outcome: Outcome;
  do {
    setOperands(0, matrix, order, stride, reinterpret<i32>(scale));
    setOperands(4, workspace);
    share(order / ROWS_PER_PART, copyPart);
    clearVectors(vectorsOf(workspace, order, 0), order);
    nextRow = order - 1;
    readRow(workspace, nextRow, reflectorOf(reflectors, order, 0, nextRow));
    do {
      setOperands(0, workspace, order, nextRow);
      setOperands(4, diagonal, coupling, reflectors);
      outcome = shareInLockstep(nextRow / SWEPT_ROWS_PER_PART, stintPart);
    } while (nextRow >= 0 && outcome == Outcome.Done);
  } while (outcome == Outcome.Spoilt);
  clearEnds(reflectors, order);
  store<f64>(coupling, 0);
}
