// The Cholesky factor that a safe bound starts from. It is only a proposal, so single precision will do.
import { operand, setOperands, share, shareStart, triangleShareStart } from '../team';
import { ACCUMULATE, multiply, NEGATE, PRODUCT_WORKSPACE_BYTES, TRANSPOSE_RIGHT } from './product';
import { ROWS_PER_PART } from './symmetric';
import { cell, doubleAt, roundUp, singleAt } from './vectors';

/** The width in which `multiply` writes. */
const PANEL = 8;

export function choleskyWorkspaceBytes(order: i32): usize {
  return cell(PRODUCT_WORKSPACE_BYTES, roundUp(order, 16), order, 0);
}

/** Finishes the columns from `first` to `end`, once the earlier ones are taken off. False at a pivot that is not positive. */
function finishPanel(matrix: usize, order: i32, stride: i32, first: i32, end: i32): bool {
  for (let column = first; column < end; column++) {
    const pivotRow = cell(matrix, stride, column, first);
    const length = singleAt(0, column - first);
    let inverse: f32 = 0;
    for (let row = column, entries = pivotRow; row < order; row++, entries = singleAt(entries, stride)) {
      let remainder = load<f32>(entries + length);
      for (let at: usize = 0; at < length; at += 4)
        remainder -= load<f32>(entries + at) * load<f32>(pivotRow + at);
      if (row == column) {
        if (!(remainder > 0)) return false;
        inverse = 1 / sqrt(remainder);
      }
      store<f32>(entries + length, remainder * inverse);
    }
  }
  return true;
}

/** Replaces the lower triangle by its factor, unless the matrix turns out not to be definite. */
function factorise(matrix: usize, order: i32, stride: i32, workspace: usize): bool {
  for (let first = 0; first < order; first += PANEL) {
    const width = min(PANEL, order - first);
    const rows = cell(matrix, stride, first, 0);
    const flags = ACCUMULATE | NEGATE | TRANSPOSE_RIGHT;
    if (first > 0)
      multiply(
        singleAt(rows, first),
        stride,
        rows,
        stride,
        rows,
        stride,
        order - first,
        width,
        first,
        flags,
        workspace,
      );
    if (!finishPanel(matrix, order, stride, first, first + width)) return false;
  }
  return true;
}

function differencePart(part: i32, parts: i32): void {
  const matrix: usize = operand(0);
  const order = operand(1);
  const stride = operand(2);
  const minuend: usize = operand(4);
  const subtrahend: usize = operand(5);
  const endRow = triangleShareStart(order, 1, part + 1, parts);
  for (let row = triangleShareStart(order, 1, part, parts); row < endRow; row++) {
    const end = cell(0, stride, row, roundUp(row + 1, PANEL));
    for (let at = cell(0, stride, row, 0); at < end; at += 16) {
      v128.store(matrix + at, f32x4.sub(v128.load(minuend + at), v128.load(subtrahend + at)));
    }
    const diagonal = cell(matrix, stride, row, row);
    store<f32>(diagonal, load<f32>(diagonal) + reinterpret<f32>(operand(6)));
  }
}

function widenPart(part: i32, parts: i32): void {
  const matrix: usize = operand(0);
  const order = operand(1);
  const stride = operand(2);
  const end = shareStart(order, 1, part + 1, parts);
  for (let row = shareStart(order, 1, part, parts); row < end; row++) {
    const scale = load<f64>(doubleAt(operand(5), row));
    const target = doubleAt(operand(4), row * stride);
    for (let column = 0; column <= row; column++) {
      store<f64>(doubleAt(target, column), scale * load<f32>(cell(matrix, stride, row, column)));
    }
    memory.fill(doubleAt(target, row + 1), 0, doubleAt(0, stride - row - 1));
  }
}

/**
 * Writes to `factor`, in doubles, the lower Cholesky factor of minuend − subtrahend + shift · I, with each row
 * multiplied by its entry of `rowScales`. If that matrix is not definite, it writes nothing and returns false.
 */
export function factorDifference(
  minuend: usize,
  subtrahend: usize,
  shift: f32,
  rowScales: usize,
  order: i32,
  stride: i32,
  factor: usize,
  workspace: usize,
): bool {
  const matrix = workspace + PRODUCT_WORKSPACE_BYTES;
  setOperands(0, matrix, order, stride);
  setOperands(4, minuend, subtrahend, reinterpret<i32>(shift));
  share(order / ROWS_PER_PART, differencePart);
  if (!factorise(matrix, order, stride, workspace)) return false;
  setOperands(0, matrix, order, stride);
  setOperands(4, factor, rowScales);
  share(order / ROWS_PER_PART, widenPart);
  return true;
}
