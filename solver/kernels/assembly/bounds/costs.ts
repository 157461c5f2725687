// Builds a lifted cost matrix in double precision.
import { addToDouble, double, doubleRow, integer, pair, setDouble, setPair } from '../arrays';
import { clear } from '../linalg/clear';
import { operand, setOperands } from '../team';
import { firstRowOf, freeCount, itemLines, order, sharePass, slotLines, stride } from './shape';

/** `linear` has an entry for each index, of which the first is the constant. */
export function startCosts(costs: usize, linear: usize): void {
  clear(costs, 8 * order * stride);
  setDouble(costs, 0, double(linear, 0));
  for (let index = 1; index < order; index++) {
    setDouble(costs, index * stride, double(linear, index) / 2);
    setDouble(costs, index, double(linear, index) / 2);
  }
}

/** `term` holds the flows over the free items, then the distances over the free slots. `scratch` has a row for each line. */
export function addTerm(costs: usize, term: usize, scratch: usize): void {
  const free = freeCount;
  const size = order;
  for (let line = 0; line < 2 * free; line++) {
    const byIndex = doubleRow(scratch, line, stride);
    const lines = line < free ? itemLines : slotLines;
    const byLine = doubleRow(term, line, free) - (line < free ? 0 : 8 * free);
    setDouble(byIndex, 0, 0);
    for (let index = 1; index < size; index++)
      setDouble(byIndex, index, double(byLine, integer(lines, index)));
    if (size & 1) setDouble(byIndex, size, 0);
  }
  setOperands(0, costs, scratch);
  sharePass(addTermPart);
}

function addTermPart(part: i32, parts: i32): void {
  const costs: usize = operand(0);
  const byLine: usize = operand(1);
  const size = order;
  const width = stride;
  const end = firstRowOf(part + 1, parts);
  for (let row = max(1, firstRowOf(part, parts)); row < end; row++) {
    const entries = doubleRow(costs, row, width);
    const flows = doubleRow(byLine, integer(itemLines, row), width);
    const distances = doubleRow(byLine, integer(slotLines, row), width);
    for (let column = 0; column < size; column += 2) {
      const cost = f64x2.mul(pair(flows, column), pair(distances, column));
      setPair(entries, column, f64x2.add(pair(entries, column), cost));
    }
  }
}

/** Adds half of what each pair of indices costs by `pairs`, where `cells` gives an index's row and column. */
export function addGroupPairs(costs: usize, pairs: usize, cellCount: i32, cells: usize): void {
  for (let row = 1; row < order; row++) {
    const entries = doubleRow(costs, row, stride);
    const ofCell = doubleRow(pairs, integer(cells, row), cellCount);
    for (let column = 1, size = order; column < size; column++) {
      addToDouble(entries, column, 0.5 * double(ofCell, integer(cells, column)));
    }
  }
}

/** Adds the symmetric matrix of the product of two linear functions. */
export function addProducts(costs: usize, first: usize, second: usize): void {
  for (let row = 0; row < order; row++) {
    const entries = doubleRow(costs, row, stride);
    const ofFirst = f64x2.splat(0.5 * double(first, row));
    const ofSecond = f64x2.splat(0.5 * double(second, row));
    for (let column = 0, size = order; column < size; column += 2) {
      const both = f64x2.add(
        f64x2.mul(ofFirst, pair(second, column)),
        f64x2.mul(ofSecond, pair(first, column)),
      );
      setPair(entries, column, f64x2.add(pair(entries, column), both));
    }
  }
}
