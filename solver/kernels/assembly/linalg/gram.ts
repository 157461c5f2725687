// The double-precision product behind a safe bound. Its factor lies on a grid that makes every sum exact, so it comes
// out the same whether or not products are fused. Off the grid, fusing only saves roundings.
import { MOST_PARTS, operand, setOperands, share, takeTurn } from '../team';
import { ROWS_PER_PART } from './symmetric';
import { addWideProduct, doubleAt } from './vectors';

/** Each part keeps its latest products on cache lines of its own. */
const PART_BYTES = 128;
const BAND_ROWS = 32;

export function gramWorkspaceBytes(): usize {
  return MOST_PARTS * PART_BYTES;
}

function rowOf(matrix: usize, stride: i32, row: i32): usize {
  return doubleAt(matrix, row * stride);
}

function storePair(products: usize, row: usize, first: v128, second: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
  v128.store(products + row * 16, sums);
}

/**
 * Writes the inner products of four rows from `row` with two from `column`, as four pairs, over an even `length`
 * above 0. The last row stands in for any past it.
 */
function multiplyRows(
  matrix: usize,
  order: i32,
  stride: i32,
  row: i32,
  column: i32,
  length: i32,
  products: usize,
): void {
  const row0 = rowOf(matrix, stride, row);
  const row1 = rowOf(matrix, stride, min(row + 1, order - 1));
  const row2 = rowOf(matrix, stride, min(row + 2, order - 1));
  const row3 = rowOf(matrix, stride, min(row + 3, order - 1));
  const firstRow = rowOf(matrix, stride, column);
  const secondRow = rowOf(matrix, stride, min(column + 1, order - 1));
  let first0 = f64x2.splat(0);
  let first1 = first0;
  let first2 = first0;
  let first3 = first0;
  let second0 = first0;
  let second1 = first0;
  let second2 = first0;
  let second3 = first0;
  // V8 would work the rows' addresses out anew in each turn of a loop that may not be entered.
  let at: usize = 0;
  const end = doubleAt(0, length);
  do {
    const first = v128.load(firstRow + at);
    const second = v128.load(secondRow + at);
    let entries = v128.load(row0 + at);
    first0 = addWideProduct(first0, entries, first);
    second0 = addWideProduct(second0, entries, second);
    entries = v128.load(row1 + at);
    first1 = addWideProduct(first1, entries, first);
    second1 = addWideProduct(second1, entries, second);
    entries = v128.load(row2 + at);
    first2 = addWideProduct(first2, entries, first);
    second2 = addWideProduct(second2, entries, second);
    entries = v128.load(row3 + at);
    first3 = addWideProduct(first3, entries, first);
    second3 = addWideProduct(second3, entries, second);
    at += 16;
  } while (at < end);
  storePair(products, 0, first0, second0);
  storePair(products, 1, first1, second1);
  storePair(products, 2, first2, second2);
  storePair(products, 3, first3, second3);
}

function subtractAt(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) - amount);
}

/** Parts take bands of rows, the longest first. Each band writes its own rows and columns only. */
function gramPart(part: i32): void {
  const bands = (operand(2) + BAND_ROWS - 1) / BAND_ROWS;
  for (let turn = takeTurn(); turn < bands; turn = takeTurn())
    subtractBand((bands - 1 - turn) * BAND_ROWS, part);
}

export function subtractBand(first: i32, part: i32): void {
  const target: usize = operand(0);
  const factor: usize = operand(1);
  const order = operand(2);
  const stride = operand(3);
  const products: usize = operand(4) + PART_BYTES * part;
  for (let top = first; top < min(order, first + BAND_ROWS); top += 4) {
    const bottom = min(top + 4, order);
    for (let column = 0; column < bottom; column += 2) {
      multiplyRows(factor, order, stride, top, column, column + 2, products);
      for (let row = max(top, column); row < bottom; row++) {
        for (let other = column; other <= min(column + 1, row); other++) {
          const product = load<f64>(doubleAt(products, 2 * (row - top) + other - column));
          subtractAt(doubleAt(target, row * stride + other), product);
          if (other != row) subtractAt(doubleAt(target, other * stride + row), product);
        }
      }
    }
  }
}

/** target −= factor · factorᵀ, in both triangles. The factor is lower triangular, with zeros above. */
export function subtractGramLower(
  target: usize,
  factor: usize,
  order: i32,
  stride: i32,
  workspace: usize,
): void {
  setOperands(0, target, factor, order, stride);
  setOperands(4, workspace);
  share(order / ROWS_PER_PART, (part) => gramPart(part));
}
