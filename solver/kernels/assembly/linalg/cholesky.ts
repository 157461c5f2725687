// The double-precision kernels behind a safe bound. They use only plain products and sums.
import { addWideProduct, doubleAt } from './vectors';

/** The inner products of four rows with two others, as four pairs. */
const products = memory.data(64, 16);

function rowOf(matrix: usize, stride: i32, row: i32): usize {
  return doubleAt(matrix, row * stride);
}

function storePair(row: usize, first: v128, second: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
  v128.store(products + row * 16, sums);
}

/** Fills `products` for rows from `row` and from `column`, over an even `length`. The last row stands in for any past it. */
function multiplyRows(matrix: usize, order: i32, stride: i32, row: i32, column: i32, length: i32): void {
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
  for (let at: usize = 0, end = doubleAt(0, length); at < end; at += 16) {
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
  }
  storePair(0, first0, second0);
  storePair(1, first1, second1);
  storePair(2, first2, second2);
  storePair(3, first3, second3);
}

/** Turns the remainder at a cell on or below the diagonal into the factor's entry, and returns that. */
function settle(matrix: usize, stride: i32, row: i32, column: i32, remainder: f64, pivotFloor: f64): f64 {
  let entry: f64 = 0;
  if (row == column) {
    if (remainder >= pivotFloor && remainder > 0) entry = sqrt(remainder);
  } else {
    const pivot = load<f64>(doubleAt(matrix, column * stride + column));
    if (pivot > 0) entry = remainder / pivot;
  }
  store<f64>(doubleAt(matrix, row * stride + column), entry);
  return entry;
}

/**
 * Replaces the matrix by its lower Cholesky factor, with zeros above. A pivot below `pivotFloor`, or not positive,
 * gets a column of zeros. Returns how many did.
 */
export function choleskyLower(matrix: usize, order: i32, stride: i32, pivotFloor: f64): i32 {
  let dropped = 0;
  for (let top = 0; top < order; top += 4) {
    const bottom = min(top + 4, order);
    for (let column = 0; column < bottom; column += 2) {
      multiplyRows(matrix, order, stride, top, column, column);
      for (let row = max(top, column); row < bottom; row++) {
        const pair = v128.load(doubleAt(matrix, row * stride + column));
        const remainders = f64x2.sub(pair, v128.load(products + <usize>(row - top) * 16));
        const first = inline.always(
          settle(matrix, stride, row, column, f64x2.extract_lane(remainders, 0), pivotFloor),
        );
        if (row == column) continue;
        const link = load<f64>(doubleAt(matrix, (column + 1) * stride + column));
        const remainder = f64x2.extract_lane(remainders, 1) - first * link;
        inline.always(settle(matrix, stride, row, column + 1, remainder, pivotFloor));
      }
    }
    for (let row = top; row < bottom; row++) {
      const diagonal = doubleAt(matrix, row * stride + row);
      dropped += <i32>(load<f64>(diagonal) == 0);
      memory.fill(diagonal + 8, 0, doubleAt(0, stride - row - 1));
    }
  }
  return dropped;
}

function subtractAt(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) - amount);
}

/** target −= factor · factorᵀ, in both triangles. The factor is lower triangular, with zeros above. */
export function subtractGramLower(target: usize, factor: usize, order: i32, stride: i32): void {
  for (let top = 0; top < order; top += 4) {
    const bottom = min(top + 4, order);
    for (let column = 0; column < bottom; column += 2) {
      multiplyRows(factor, order, stride, top, column, column + 2);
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
