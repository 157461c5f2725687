// The index set of a lifted matrix. Index 0 stands for the constant 1 and the others for placements.
import { integer, quad, setInteger } from '../arrays';
import { ROWS_PER_PART } from '../linalg/symmetric';
import {
  DoPart,
  LASTING_OPERANDS,
  operand,
  setOperands,
  share,
  shareStart,
  triangleShareStart,
} from '../team';

export let order = 0;
/** Entries per row of every lifted matrix: a multiple of 16. */
export let stride = 0;
export let freeCount = 0;
/**
 * The two lines of each index: items count from 0 and slots from `freeCount`. Index 0 lies on line
 * `2 * freeCount`; the line after that one holds zeros and fills the remaining gaps.
 */
export let itemLines: usize = 0;
export let slotLines: usize = 0;
/** What each line sums to: 1, but for the line that stands for several spare items and those it replaces. */
export let lineSums: usize = 0;
/** The line whose placements say that a slot is empty, or -1. They can occur together. */
export let spareLine = -1;
/** One byte for each entry: all ones where the two placements can occur together. */
let compatible: usize = 0;

export function setShape(
  size: i32,
  rowLength: i32,
  free: i32,
  items: usize,
  slots: usize,
  sums: usize,
  flags: usize,
): void {
  order = size;
  stride = rowLength;
  freeCount = free;
  itemLines = items;
  slotLines = slots;
  compatible = flags;
  lineSums = sums;
  spareLine = -1;
  for (let line = 0; line < free; line++) if (integer(sums, line) > 1) spareLine = line;
  setOperands(LASTING_OPERANDS, order, stride, freeCount, spareLine);
  setOperands(LASTING_OPERANDS + 4, itemLines, slotLines, lineSums, compatible);
  for (let index = order; index < stride; index++) setInteger(itemLines, index, 2 * free + 1);
  for (let index = order; index < stride; index++) setInteger(slotLines, index, 2 * free + 1);
  setInteger(itemLines, 0, 2 * free);
  setInteger(slotLines, 0, 2 * free + 1);
  for (let row = 0; row < order; row++) {
    const flagRow = compatibleRow(row);
    const item = i32x4.splat(select(-1, integer(items, row), integer(items, row) == spareLine));
    const slot = i32x4.splat(integer(slots, row));
    for (let column = 0; column < size; column += 4) {
      const fits = v128.and(i32x4.ne(quad(items, column), item), i32x4.ne(quad(slots, column), slot));
      const halves = i16x8.narrow_i32x4_s(fits, fits);
      v128.store32_lane(flagRow + column, i8x16.narrow_i16x8_s(halves, halves), 0);
    }
    store<u8>(flagRow + row, 255);
    memory.fill(flagRow + order, 0, stride - order);
  }
}

/** Each instance has its own variables, so an assistant reads the owner's shape from the board. */
export function adoptShape(): void {
  order = operand(LASTING_OPERANDS);
  stride = operand(LASTING_OPERANDS + 1);
  freeCount = operand(LASTING_OPERANDS + 2);
  spareLine = operand(LASTING_OPERANDS + 3);
  itemLines = operand(LASTING_OPERANDS + 4);
  slotLines = operand(LASTING_OPERANDS + 5);
  lineSums = operand(LASTING_OPERANDS + 6);
  compatible = operand(LASTING_OPERANDS + 7);
}

/** One pass over a matrix does little work for each row. */
export function sharePass(doPart: DoPart): i32 {
  return share(order / (2 * ROWS_PER_PART), doPart);
}

export function firstRowOf(part: i32, parts: i32): i32 {
  return shareStart(order, 1, part, parts);
}

export function firstTriangleRowOf(part: i32, parts: i32): i32 {
  return min(order, triangleShareStart(order, 4, part, parts));
}

export function compatibleRow(row: i32): usize {
  return compatible + <usize>(row * stride);
}
