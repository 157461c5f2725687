// The cost matrix of one assignment problem over the free items and slots.
import { doubleRow, integer, pair, setPair } from '../arrays';
import { ASSIGNMENT_SCRATCH_BYTES, moveAssignmentScratch } from '../assignment';
import { DoPart, MOST_PARTS, share, takeTurn } from '../team';
import { freeCount, itemLines, lineSums, order, slotLines, spareLine } from './shape';

const MAX_FREE = 128;
const SQUARE_BYTES = MAX_FREE * MAX_FREE * 8;
export let square = memory.data(SQUARE_BYTES, 16);

/** An assistant's square and lists, and a gap that keeps the next one's off its cache lines. */
const ASSISTANT_BYTES = SQUARE_BYTES + ASSIGNMENT_SCRATCH_BYTES + 128;
const assistantScratch = memory.data((MOST_PARTS - 1) * ASSISTANT_BYTES, 16);
/** Whole cache lines of any list by index. */
const INDICES_PER_TURN = 16;
const INDICES_PER_PART = 100;

/** Does a job that solves one assignment problem for each index. Its operands are set. */
export function shareSquares(doPart: DoPart): void {
  share(order / INDICES_PER_PART, doPart);
}

/** For an assistant. */
export function takeOwnSquare(seat: i32): void {
  square = assistantScratch + (seat - 1) * ASSISTANT_BYTES;
  moveAssignmentScratch(square + SQUARE_BYTES);
}

/** The index that a part does after this one, or after -1 its first. `order` or more once none is left. */
export function indexAfter(index: i32): i32 {
  return (index + 1) % INDICES_PER_TURN == 0 ? max(1, takeTurn() * INDICES_PER_TURN) : index + 1;
}

export function squareStride(): i32 {
  return (freeCount + 1) & ~1;
}

export function cellOf(index: i32): i32 {
  return integer(itemLines, index) * squareStride() + integer(slotLines, index) - freeCount;
}

export function forbidAll(): void {
  const area = freeCount * squareStride();
  for (let cell = 0; cell < area; cell += 2) setPair(square, cell, f64x2.splat(Infinity));
}

/** Gives each spare item the row that stands for them all. */
export function copySpareRow(): void {
  if (spareLine < 0) return;
  const width = squareStride();
  for (let line = spareLine + 1; line < freeCount; line++) {
    if (integer(lineSums, line) != 0) continue;
    const from = doubleRow(square, spareLine, width);
    const to = doubleRow(square, line, width);
    for (let column = 0; column < width; column += 2) setPair(to, column, pair(from, column));
  }
}
