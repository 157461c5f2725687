// The linear assignment problem, by shortest augmenting paths. Infinity marks a forbidden entry.
import {
  addToDouble,
  double,
  doubleRow,
  EPSILON,
  integer,
  pair,
  setDouble,
  setInteger,
  setPair,
} from './arrays';

const LIST_BYTES = 514 * 8;
export let rowDual = memory.data(LIST_BYTES, 16);
/** Read as the starting point too. Any finite values will do; good ones save work. */
export let columnDual = memory.data(LIST_BYTES, 16);
let columnOfRow = memory.data(LIST_BYTES, 16);
let rowOfColumn = memory.data(LIST_BYTES, 16);
/** The column duals, with -Infinity for scanned columns, so that the relaxation needs no branch. */
let unscannedDual = memory.data(LIST_BYTES, 16);
let distance = memory.data(LIST_BYTES, 16);
/** 64-bit lanes, to match the distances. */
let reachedFrom = memory.data(LIST_BYTES, 16);
let scannedColumn = memory.data(LIST_BYTES, 16);
let scannedDistance = memory.data(LIST_BYTES, 16);

export const ASSIGNMENT_SCRATCH_BYTES = 9 * LIST_BYTES;

/** For a thread that works in another's memory. In a kernel that never calls it, the addresses are constants. */
export function moveAssignmentScratch(address: usize): void {
  rowDual = address;
  columnDual = rowDual + LIST_BYTES;
  columnOfRow = columnDual + LIST_BYTES;
  rowOfColumn = columnOfRow + LIST_BYTES;
  unscannedDual = rowOfColumn + LIST_BYTES;
  distance = unscannedDual + LIST_BYTES;
  reachedFrom = distance + LIST_BYTES;
  scannedColumn = reachedFrom + LIST_BYTES;
  scannedDistance = scannedColumn + LIST_BYTES;
}

export function clearColumnDuals(size: i32): void {
  for (let column = 0; column < size; column += 2) setPair(columnDual, column, f64x2.splat(0));
}

/** Sets the best row duals for the column duals, and returns the sum of both less their rounding error. */
function fitRowDuals(cost: usize, size: i32, stride: i32): f64 {
  setDouble(columnDual, size, -Infinity);
  let total: f64 = 0;
  let magnitude: f64 = 0;
  for (let row = 0; row < size; row++) {
    const costs = doubleRow(cost, row, stride);
    let least = f64x2.splat(Infinity);
    for (let column = 0; column < size; column += 2) {
      least = f64x2.pmin(least, f64x2.sub(pair(costs, column), pair(columnDual, column)));
    }
    const dual = f64x2.extract_lane(f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0)), 0);
    if (dual == Infinity) return Infinity;
    setDouble(rowDual, row, dual);
    total += dual + double(columnDual, row);
    magnitude += abs(dual) + abs(double(columnDual, row));
  }
  return total - magnitude * EPSILON * <f64>(size + 2);
}

/** Sets the best column duals for the row duals, matches greedily, and returns the sum of both. */
function fitColumnDuals(cost: usize, size: i32, stride: i32): f64 {
  for (let column = 0; column < size; column += 2) {
    let least = f64x2.splat(Infinity);
    let leastRow = i64x2.splat(0);
    let rowIndex = i64x2.splat(0);
    for (let row = 0; row < size; row++) {
      const reduced = f64x2.sub(pair(cost, row * stride + column), f64x2.splat(double(rowDual, row)));
      leastRow = v128.bitselect(rowIndex, leastRow, f64x2.lt(reduced, least));
      least = f64x2.pmin(least, reduced);
      rowIndex = i64x2.add(rowIndex, i64x2.splat(1));
    }
    setPair(columnDual, column, least);
    setPair(reachedFrom, column, leastRow);
    store<i64>(columnOfRow + ((<usize>column) << 2), -1);
  }
  setDouble(columnDual, size, -Infinity);
  let total: f64 = 0;
  for (let column = 0; column < size; column++) {
    const row = integer(reachedFrom, 2 * column);
    const holder = integer(columnOfRow, row);
    setInteger(columnOfRow, row, select(column, holder, holder < 0));
    setInteger(rowOfColumn, column, select(row, -1, holder < 0));
    total += double(rowDual, column) + double(columnDual, column);
  }
  return total;
}

/** Matches one more row, and returns the rise of the dual objective. Gives up once that reaches `enough`. */
function augment(cost: usize, size: i32, stride: i32, freeRow: i32, enough: f64): f64 {
  for (let column = 0; column < size; column += 2) {
    setPair(distance, column, f64x2.splat(Infinity));
    setPair(unscannedDual, column, pair(columnDual, column));
  }
  let row = freeRow;
  let length: f64 = 0;
  let nearest: i32;
  let scanned = 0;
  while (true) {
    const costs = doubleRow(cost, row, stride);
    const offset = f64x2.splat(length - double(rowDual, row));
    const rowIndex = i64x2.splat(row);
    let least = f64x2.splat(Infinity);
    let leastColumn = i64x2.splat(0);
    let columnIndex = i64x2(0, 1);
    for (let column = 0; column < size; column += 2) {
      const candidate = f64x2.add(f64x2.sub(pair(costs, column), pair(unscannedDual, column)), offset);
      const known = pair(distance, column);
      const shorter = f64x2.pmin(known, candidate);
      setPair(distance, column, shorter);
      setPair(
        reachedFrom,
        column,
        v128.bitselect(rowIndex, pair(reachedFrom, column), f64x2.lt(candidate, known)),
      );
      leastColumn = v128.bitselect(columnIndex, leastColumn, f64x2.lt(shorter, least));
      least = f64x2.pmin(least, shorter);
      columnIndex = i64x2.add(columnIndex, i64x2.splat(2));
    }
    const swapped = v128.shuffle<f64>(least, least, 1, 0);
    const swappedColumn = v128.shuffle<f64>(leastColumn, leastColumn, 1, 0);
    nearest = i32x4.extract_lane(v128.bitselect(swappedColumn, leastColumn, f64x2.lt(swapped, least)), 0);
    length = f64x2.extract_lane(f64x2.pmin(least, swapped), 0);
    if (length == Infinity) return Infinity;
    row = integer(rowOfColumn, nearest);
    if (row < 0 || length >= enough) break;
    setInteger(scannedColumn, scanned, nearest);
    setDouble(scannedDistance, scanned++, length);
    setDouble(distance, nearest, Infinity);
    setDouble(unscannedDual, nearest, -Infinity);
  }
  addToDouble(rowDual, freeRow, length);
  for (let index = 0; index < scanned; index++) {
    const column = integer(scannedColumn, index);
    const shift = length - double(scannedDistance, index);
    addToDouble(columnDual, column, -shift);
    addToDouble(rowDual, integer(rowOfColumn, column), shift);
  }
  if (row >= 0) return length;
  while (nearest >= 0) {
    row = integer(reachedFrom, 2 * nearest);
    const released = integer(columnOfRow, row);
    setInteger(columnOfRow, row, nearest);
    setInteger(rowOfColumn, nearest, row);
    nearest = released;
  }
  return length;
}

/**
 * A lower bound on the cheapest assignment, Infinity if there is none. It is the optimum, less rounding,
 * unless it reaches `enough` first. The result rests only on the last fit of the row duals, so rounding
 * in the path search cannot make it too high. `stride` is even.
 */
export function boundAssignment(cost: usize, size: i32, stride: i32, enough: f64): f64 {
  const start = fitRowDuals(cost, size, stride);
  if (start >= enough) return start;
  let total = fitColumnDuals(cost, size, stride);
  for (let row = 0; row < size && total < enough; row++) {
    if (integer(columnOfRow, row) < 0) total += augment(cost, size, stride, row, enough - total);
  }
  return total == Infinity ? Infinity : fitRowDuals(cost, size, stride);
}
