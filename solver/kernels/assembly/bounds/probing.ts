// A solution costs the Gilmore-Lawler bound, plus the reduced cost of each of its placements, plus a slack for each
// ordered pair of them, and none of those is negative. Probing a placement bounds what they add if it is used.
import { double, float, floatRow, integer, setDouble, setFloat } from '../arrays';
import { boundAssignment, clearColumnDuals, columnDual, rowDual } from '../assignment';
import { doubleAt } from '../linalg/vectors';
import { operand, setOperands, setWideOperand, wideOperand } from '../team';
import { compatibleRow, freeCount, itemLines, order, slotLines, stride } from './shape';
import { cellOf, copySpareRow, forbidAll, indexAfter, shareSquares, square, squareStride } from './square';

/** More than rounding can add to a sum of slacks, both as a share of it and in units. */
const ROUNDING: f64 = 1e-6;
/** Keeps single precision from overflowing. */
const MOST_SLACK: f64 = 4;

/** Keeps, in units, the slacks of the row whose assignment problem has just been solved. */
export function keepSlacks(slacks: usize, row: i32, unit: f64): void {
  const kept = floatRow(slacks, row, stride);
  const items = itemLines;
  const slots = slotLines;
  const free = freeCount;
  const width = squareStride();
  for (let column = 1, size = order; column < size; column++) {
    const item = integer(items, column);
    const slot = integer(slots, column) - free;
    const slack = double(square, item * width + slot) - double(columnDual, slot) - double(rowDual, item);
    const inUnits = slack / unit;
    setFloat(kept, column, <f32>select(MOST_SLACK, select(inUnits, 0, inUnits > 0), inUnits > MOST_SLACK));
  }
}

/** Atomic, since another part may be leaving that index out. */
function costOf(costs: usize, index: i32): f64 {
  return reinterpret<f64>(atomic.load<i64>(doubleAt(costs, index)));
}

function leaveOut(costs: usize, index: i32): void {
  atomic.store<i64>(doubleAt(costs, index), reinterpret<i64>(<f64>Infinity));
}

export function probeIndex(index: i32, slacks: usize, costs: usize, enough: f64): f64 {
  const flags = compatibleRow(index);
  const own = floatRow(slacks, index, stride);
  forbidAll();
  for (let other = 1, size = order; other < size; other++) {
    const cost = costOf(costs, other);
    if (!load<u8>(flags + other) || cost == Infinity) continue;
    const returned: f64 = other == index ? 0 : float(slacks, other * stride + index);
    setDouble(square, cellOf(other), cost + <f64>float(own, other) + returned);
  }
  copySpareRow();
  clearColumnDuals(freeCount);
  const least = boundAssignment(square, freeCount, squareStride(), enough + 2 * ROUNDING * (1 + enough));
  return least * (1 - ROUNDING) - ROUNDING;
}

function probePart(): void {
  const slacks: usize = operand(0);
  const costs: usize = operand(1);
  const rises: usize = operand(2);
  const enough = wideOperand(4);
  for (let index = indexAfter(-1); index < order; index = indexAfter(index)) {
    const rise = costOf(costs, index) == Infinity ? enough : probeIndex(index, slacks, costs, enough);
    setDouble(rises, index, min(rise, enough));
    if (rise >= enough) leaveOut(costs, index);
  }
}

/**
 * Writes for each index how many units, up to `enough`, a solution with it costs above the bound. One that reaches
 * `enough` is left out of the later probes, since a solution with it costs that much anyway.
 */
export function probe(
  slacks: usize,
  reduced: usize,
  unit: f64,
  enough: f64,
  costs: usize,
  rises: usize,
): void {
  for (let index = 1; index < order; index++) {
    const cost = double(reduced, index) / unit;
    setDouble(costs, index, cost * (1 - ROUNDING) >= enough ? Infinity : cost);
  }
  setOperands(0, slacks, costs, rises);
  setWideOperand(4, enough);
  shareSquares(() => probePart());
}
