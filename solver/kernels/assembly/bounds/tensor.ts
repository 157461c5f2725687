// Gilmore-Lawler and dual ascent on a symmetric lifted cost matrix with multipliers, in double precision.
// Multipliers are stored by line, then index. Those on an index's column shift only its own assignment
// problem, by a known amount, so the matrix itself is never rewritten.
import { addToDouble, double, doubleRow, integer, setDouble } from '../arrays';
import { boundAssignment, columnDual, rowDual } from '../assignment';
import { operand, setOperands, setWideOperand, wideOperand } from '../team';
import { keepSlacks } from './probing';
import { compatibleRow, freeCount, itemLines, lineSums, order, slotLines, spareLine, stride } from './shape';
import { cellOf, copySpareRow, forbidAll, indexAfter, shareSquares, square, squareStride } from './square';

/** The cheapest completion of one placement, over its own row. Leaves the duals behind. */
function boundRow(costs: usize, multipliers: usize, row: i32): f64 {
  const entries = doubleRow(costs, row, stride);
  const onItem = doubleRow(multipliers, integer(itemLines, row), stride);
  const onSlot = doubleRow(multipliers, integer(slotLines, row), stride);
  const flags = compatibleRow(row);
  const items = itemLines;
  const slots = slotLines;
  const width = squareStride();
  const cells = square - 8 * freeCount;
  forbidAll();
  for (let column = 1, size = order; column < size; column++) {
    if (!load<u8>(flags + column)) continue;
    const cost = double(entries, column) + double(onItem, column) + double(onSlot, column);
    setDouble(cells, integer(items, column) * width + integer(slots, column), cost);
  }
  for (let slot = 0; slot < freeCount; slot++) {
    setDouble(columnDual, slot, -double(multipliers, (freeCount + slot) * stride + row));
  }
  copySpareRow();
  return boundAssignment(square, freeCount, width, Infinity);
}

function multiplierSum(multipliers: usize, index: i32): f64 {
  let sum: f64 = 0;
  for (let line = 0; line < 2 * freeCount; line++) {
    sum += <f64>integer(lineSums, line) * double(multipliers, line * stride + index);
  }
  return sum;
}

/** Solves the outer assignment problem, and turns `values` into its reduced costs. */
function boundOuter(values: usize, duals: usize): f64 {
  forbidAll();
  for (let index = 1; index < order; index++) setDouble(square, cellOf(index), double(values, index));
  for (let slot = 0; slot < freeCount; slot++) setDouble(columnDual, slot, double(duals, freeCount + slot));
  copySpareRow();
  const bound = boundAssignment(square, freeCount, squareStride(), Infinity);
  if (bound == Infinity) return bound;
  for (let line = 0; line < freeCount; line++) {
    setDouble(duals, line, double(rowDual, line));
    setDouble(duals, freeCount + line, double(columnDual, line));
  }
  for (let index = 1; index < order; index++) {
    const reduced = double(values, index) - double(duals, integer(slotLines, index));
    setDouble(values, index, reduced - double(duals, integer(itemLines, index)));
  }
  return bound;
}

function boundRowsPart(): void {
  const costs: usize = operand(0);
  const multipliers: usize = operand(1);
  const reduced: usize = operand(2);
  const slacks: usize = operand(3);
  for (let index = indexAfter(-1); index < order; index = indexAfter(index)) {
    const linear = 2 * double(costs, index) - multiplierSum(multipliers, index);
    setDouble(reduced, index, linear + boundRow(costs, multipliers, index));
    if (slacks) keepSlacks(slacks, index, wideOperand(4));
  }
}

/** The Gilmore-Lawler bound, with each index's reduced cost and the outer duals. Keeps any `slacks` for probing. */
export function boundTensor(
  costs: usize,
  multipliers: usize,
  reduced: usize,
  duals: usize,
  slacks: usize,
  unit: f64,
): f64 {
  setOperands(0, costs, multipliers, reduced, slacks);
  setWideOperand(4, unit);
  shareSquares(() => boundRowsPart());
  return double(costs, 0) + boundOuter(reduced, duals);
}

/** Whether a solution with this index has other placements on an item's line. */
function holdsPartners(line: i32, index: i32): bool {
  return integer(lineSums, line) > i32(line == integer(itemLines, index));
}

/** Keeps an index's multipliers off its diagonal entry. */
function balanceOwnLines(multipliers: usize, index: i32): void {
  const onItem = double(multipliers, integer(itemLines, index) * stride + index);
  setDouble(multipliers, integer(slotLines, index) * stride + index, -onItem);
}

/** Moves `amount` from a placement's own cost to its pairs. */
function spread(multipliers: usize, index: i32, amount: f64): void {
  const share = amount / <f64>(2 * (freeCount - 1));
  for (let item = 0; item < freeCount; item++) {
    if (holdsPartners(item, index)) addToDouble(multipliers, item * stride + index, share);
  }
  balanceOwnLines(multipliers, index);
}

/** Taking all that a placement's pairs can spare starves the later placements, and the ascent stalls early. */
const TAKEN_SHARE = 0.5;
const RETURNED_SHARE = 0.5;

function moveTowards(multipliers: usize, entry: i32, target: f64): void {
  addToDouble(multipliers, entry, TAKEN_SHARE * (target - double(multipliers, entry)));
}

/** Parts read each other's multipliers while those change. That is harmless, since any multipliers give a bound. */
function ascendPart(): void {
  const costs: usize = operand(0);
  const multipliers: usize = operand(1);
  const reduced: usize = operand(2);
  const duals: usize = operand(3);
  const free = freeCount;
  for (let index = indexAfter(-1); index < order; index = indexAfter(index)) {
    const item = integer(itemLines, index);
    const slot = integer(slotLines, index);
    if (item != spareLine) setDouble(multipliers, item * stride + index, 0);
    balanceOwnLines(multipliers, index);
    setDouble(reduced, index, Infinity);
    if (boundRow(costs, multipliers, index) == Infinity) continue;
    for (let line = 0; line < free; line++) {
      if (holdsPartners(line, index)) moveTowards(multipliers, line * stride + index, -double(rowDual, line));
      if (free + line != slot)
        moveTowards(multipliers, (free + line) * stride + index, -double(columnDual, line));
    }
    balanceOwnLines(multipliers, index);
    const value =
      2 * (double(costs, index) - multiplierSum(multipliers, index)) + double(costs, index * stride + index);
    const returned = RETURNED_SHARE * max<f64>(0, value - double(duals, item) - double(duals, slot));
    spread(multipliers, index, returned);
    setDouble(reduced, index, value - returned);
  }
}

/**
 * One pass of dual ascent, after Hahn and Grant. The amounts in `reduced` go to the placements' pairs. Then
 * each placement draws on its pairs, and hands some of its surplus back for those that follow. Leaves the
 * new reduced costs and duals, and returns an estimate of the bound.
 */
export function ascend(costs: usize, multipliers: usize, reduced: usize, duals: usize): f64 {
  for (let index = 1; index < order; index++) {
    if (double(reduced, index) < Infinity) spread(multipliers, index, double(reduced, index));
  }
  setOperands(0, costs, multipliers, reduced, duals);
  shareSquares(() => ascendPart());
  return double(costs, 0) + boundOuter(reduced, duals);
}
