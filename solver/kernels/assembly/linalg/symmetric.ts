// From a lower triangle to the whole matrix.
import { operand, setOperands, share, triangleShareStart } from '../team';
import { cell, transposeTile } from './vectors';

/** A pass over a matrix is worth sharing with one more thread for each so many rows. */
export const ROWS_PER_PART = 128;

function mirrorPart(part: i32, parts: i32): void {
  const matrix: usize = operand(0);
  const tiled = operand(1);
  const stride = operand(2);
  const rowBytes = (<usize>stride) << 2;
  const top = triangleShareStart(tiled, 16, part, parts);
  const bottom = min(tiled, triangleShareStart(tiled, 16, part + 1, parts));
  // Bands of sixteen columns use whole cache lines on both sides.
  for (let band = 0; band < bottom; band += 16) {
    for (let row = max(top, band + 4); row < bottom; row += 4) {
      for (let column = band, end = min(band + 16, row); column < end; column += 4) {
        const source = cell(matrix, stride, row, column);
        inline.always(transposeTile(source, rowBytes, cell(matrix, stride, column, row), rowBytes));
      }
    }
  }
}

function mirrorRow(matrix: usize, stride: i32, row: i32, firstColumn: i32): void {
  for (let column = firstColumn; column < row; column++)
    store<f32>(cell(matrix, stride, column, row), load<f32>(cell(matrix, stride, row, column)));
}

/** Copies the lower half of the 4 × 4 tile on the diagonal from row `top` over its upper half. */
export function mirrorDiagonalTile(matrix: usize, order: i32, stride: i32, top: i32): void {
  for (let row = top + 1; row < min(order, top + 4); row++) mirrorRow(matrix, stride, row, top);
}

/** Copies the lower triangle over the upper one. */
export function mirrorLower(matrix: usize, order: i32, stride: i32): void {
  const tiled = order & ~3;
  setOperands(0, matrix, tiled, stride);
  share(order / ROWS_PER_PART, mirrorPart);
  for (let top = 0; top < tiled; top += 4) mirrorDiagonalTile(matrix, order, stride, top);
  for (let row = tiled; row < order; row++) mirrorRow(matrix, stride, row, 0);
}

/** Makes a symmetric, zero-padded matrix of a lower triangle. */
export function completeSymmetric(matrix: usize, order: i32, stride: i32): void {
  mirrorLower(matrix, order, stride);
  for (let row = 0; row < order; row++) {
    let column = order;
    for (; column & 3; column++) store<f32>(cell(matrix, stride, row, column), 0);
    for (; column < stride; column += 4) v128.store(cell(matrix, stride, row, column), f32x4.splat(0));
  }
}
