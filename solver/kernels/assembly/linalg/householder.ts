// Householder reduction of a symmetric matrix to tridiagonal form.
//
// Rows are eliminated from the last upwards. Reflector k is I − uuᵀ, where u has k entries and length √2 or 0.
// Threads that share the work each sweep some groups of rows, and meet once for each row to add up their images.
// Then each works out the same reflector for itself, which takes less time than sending it.
import { gather, meet, Outcome, shareInLockstep } from '../lockstep';
import { MOST_PARTS, operand, resultOf, setOperands, share, triangleShareStart } from '../team';
import { clearEnds, noteCopies, reflectorOf } from './reflectors';
import {
  copyToTiles,
  entryOf,
  IMAGE,
  LAST_REFLECTOR,
  LAST_UPDATE,
  NEGLIGIBLE,
  readRow,
  REFLECTOR,
  sweepGroups,
  tileRow,
} from './sweep';
import { ROWS_PER_PART } from './symmetric';
import {
  addProduct,
  cell,
  doubleAt,
  flushTiny,
  roundUp,
  singleAt,
  subtractProduct,
  sumOfLanes,
} from './vectors';

/** Assistants come and go between stints of so many rows. */
const STINT_ROWS = 64;
/** A sweep is worth one more thread for each so many rows. More than a stint, so that the last part keeps the last row. */
const SWEPT_ROWS_PER_PART = 100;

// After its interleaved vectors each part has these plain ones. Those that others read take turns with the next,
// since a part may be a row ahead.
const SENT_IMAGE = 0;
const SENT_ROW = 2;
const OWN_ROW = 4;
const PLAIN_VECTORS = 5;

function plainOffset(order: i32, which: i32): usize {
  return singleAt(0, (4 + which) * roundUp(order + 4, 32));
}

function partBytes(order: i32): usize {
  return plainOffset(order, PLAIN_VECTORS) + 4096;
}

export function reductionWorkspaceBytes(order: i32): usize {
  return tileRow(0, (order + 3) >> 2) + MOST_PARTS * partBytes(order);
}

function vectorsOf(tiles: usize, order: i32, part: i32): usize {
  return tileRow(tiles, (order + 3) >> 2) + <usize>part * partBytes(order);
}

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

/** Writes a row of the tiles with the last update applied. */
function updateRow(source: usize, row: i32, vectors: usize, target: usize): void {
  const own = entryOf(vectors, row);
  const reflector = v128.load32_splat(own, LAST_REFLECTOR);
  const update = v128.load32_splat(own, LAST_UPDATE);
  for (let other = vectors; other <= own; other += 64, source += 16, target += 16) {
    const entries = subtractProduct(v128.load(source), reflector, v128.load(other, LAST_UPDATE));
    v128.store(target, subtractProduct(entries, update, v128.load(other, LAST_REFLECTOR)));
  }
}

/** Turns the first `length` entries of a row into their reflector, and returns the entry that it leaves. */
function makeReflector(row: usize, length: i32, vectors: usize): f32 {
  const end = singleAt(row, length);
  v128.store(end, f32x4.splat(0));
  let squares = f32x4.splat(0);
  for (let at = row; at < end; at += 16) squares = addProduct(squares, v128.load(at), v128.load(at));
  const norm = sqrt(sumOfLanes(squares));
  const pivot = load<f32>(end - 4);
  const remaining = -copysign(norm, pivot);
  const scale = f32x4.splat(norm > NEGLIGIBLE ? 1 / sqrt(norm * (norm + abs(pivot))) : 0);
  store<f32>(end - 4, pivot - remaining);
  for (let at = row; at < end; at += 16, vectors += 64) {
    const entries = flushTiny(f32x4.mul(v128.load(at), scale), NEGLIGIBLE);
    v128.store(at, entries);
    v128.store(vectors, entries, REFLECTOR);
  }
  return remaining;
}

/** From u and Au makes the w for which the reflected matrix is A − uwᵀ − wuᵀ. */
function prepareUpdate(vectors: usize, groups: i32): void {
  const end = vectors + <usize>groups * 64;
  let products = f32x4.splat(0);
  for (let at = vectors; at < end; at += 64) {
    products = addProduct(products, v128.load(at, REFLECTOR), v128.load(at, IMAGE));
  }
  const half = f32x4.splat(0.5 * sumOfLanes(products));
  for (let at = vectors; at < end; at += 64) {
    const reflector = v128.load(at, REFLECTOR);
    const update = flushTiny(subtractProduct(v128.load(at, IMAGE), half, reflector), NEGLIGIBLE);
    v128.store(at, reflector, LAST_REFLECTOR);
    v128.store(at, update, LAST_UPDATE);
  }
}

function sendImage(vectors: usize, groups: i32, sent: usize): void {
  for (const end = sent + <usize>groups * 16; sent < end; sent += 16, vectors += 64)
    v128.store(sent, v128.load(vectors, IMAGE));
}

function receiveImage(sent: usize, groups: i32, vectors: usize, isFirst: bool): void {
  for (const end = sent + <usize>groups * 16; sent < end; sent += 16, vectors += 64)
    v128.store(
      vectors,
      isFirst ? v128.load(sent) : f32x4.add(v128.load(vectors, IMAGE), v128.load(sent)),
      IMAGE,
    );
}

/** The row that the owner eliminates next. */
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
  const ownRow = vectors + plainOffset(order, OWN_ROW);
  const lastPart = parts - 1;
  if (part > 0) memory.copy(vectors, vectorsOf(tiles, order, 0), <usize>((firstRow >> 2) + 1) * 64);
  readRow(tiles, firstRow, ownRow);
  let source = ownRow;
  for (let row = firstRow, isOn = gather(part, parts); isOn && row > max(-1, firstRow - STINT_ROWS); row--) {
    const reflector = reflectorOf(reflectors, order, part, row);
    updateRow(source, row, vectors, reflector);
    if (part == 0) store<f64>(doubleAt(diagonal, row), load<f32>(singleAt(reflector, row)));
    if (part == 0) noteCopies(reflectors, row, parts);
    nextRow = row - 1;
    if (row == 0) return;
    const remaining = makeReflector(reflector, row, vectors);
    if (part == 0) store<f64>(doubleAt(coupling, row), remaining);

    const groups = (row + 3) >> 2;
    const end = triangleShareStart(groups, 1, part + 1, parts);
    sweepGroups(tiles, vectors, triangleShareStart(groups, 1, part, parts), end);
    const imageOffset = plainOffset(order, SENT_IMAGE + (row & 1));
    source = vectorsOf(tiles, order, lastPart) + plainOffset(order, SENT_ROW + (row & 1));
    if (part == lastPart) readRow(tiles, row - 1, source);
    if (parts > 1) {
      sendImage(vectors, end, vectors + imageOffset);
      isOn = meet(part, parts);
      for (let other = part == lastPart ? lastPart - 1 : lastPart; other >= 0; other--) {
        const length = triangleShareStart(groups, 1, other + 1, parts);
        receiveImage(vectorsOf(tiles, order, other) + imageOffset, length, vectors, other == lastPart);
      }
    }
    for (let spent = row; spent & 3; spent++) store<f32>(entryOf(vectors, spent), 0, IMAGE);
    prepareUpdate(vectors, groups);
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
    memory.fill(vectorsOf(workspace, order, 0), 0, plainOffset(order, 0));
    nextRow = order - 1;
    do {
      setOperands(0, workspace, order, nextRow);
      setOperands(4, diagonal, coupling, reflectors);
      outcome = shareInLockstep(nextRow / SWEPT_ROWS_PER_PART, stintPart);
    } while (nextRow >= 0 && outcome == Outcome.Done);
  } while (outcome == Outcome.Spoilt);
  clearEnds(reflectors, order);
  store<f64>(coupling, 0);
}
