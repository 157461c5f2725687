// The Cholesky factor that a safe bound starts from. It is only a proposal, so single precision will do.
import { operand, setOperands, share, shareStart, triangleShareStart } from '../team';
import {
  ACCUMULATE,
  LOWER_ONLY,
  multiplyBlock,
  NEGATE,
  PRODUCT_WORKSPACE_BYTES,
  STRIP_BYTES,
  TRANSPOSE_RIGHT,
} from './product';
import { ROWS_PER_PART } from './symmetric';
import { cell, doubleAt, roundUp, singleAt } from './vectors';

/** The width in which `multiply` writes. */
const PANEL = 8;
/** The columns that are found between two meetings of the threads. */
const BLOCK = 32;

export function choleskyWorkspaceBytes(order: i32): usize {
  return cell(PRODUCT_WORKSPACE_BYTES, roundUp(order, 16), order, 0);
}

/** Finishes a panel's columns in some rows, once the earlier ones are taken off. False at a pivot that is not positive. */
function finishPanel(matrix: usize, stride: i32, first: i32, top: i32, bottom: i32): bool {
  for (let column = first; column < min(bottom, first + PANEL); column++) {
    const pivotRow = cell(matrix, stride, column, first);
    const length = singleAt(0, column - first);
    let inverse: f32 = 1 / load<f32>(pivotRow + length);
    for (let row = max(top, column); row < bottom; row++) {
      const entries = cell(matrix, stride, row, first);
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

/** Finds the factor's block of columns from `first`, in the rows from `top` to `bottom`. Those above must be done. */
function factoriseRows(matrix: usize, stride: i32, first: i32, top: i32, bottom: i32, strip: usize): bool {
  const flags = ACCUMULATE | NEGATE | TRANSPOSE_RIGHT | LOWER_ONLY;
  for (let column = first; column < min(bottom, first + BLOCK); column += PANEL) {
    const end = min(bottom, column + PANEL);
    multiplyBlock(
      matrix,
      stride,
      matrix,
      stride,
      matrix,
      stride,
      top,
      bottom,
      column,
      end,
      column,
      flags,
      strip,
    );
    if (!finishPanel(matrix, stride, column, top, bottom)) return false;
  }
  return true;
}

function belowBlockPart(part: i32, parts: i32): void {
  const order = operand(1);
  const first = operand(3);
  const below = first + BLOCK;
  const top = below + shareStart(order - below, 4, part, parts);
  const bottom = min(order, below + shareStart(order - below, 4, part + 1, parts));
  if (top < bottom)
    factoriseRows(operand(0), operand(2), first, top, bottom, operand(4) + part * STRIP_BYTES);
}

/** Replaces the lower triangle by its factor, unless the matrix turns out not to be definite. */
function factorise(matrix: usize, order: i32, stride: i32, workspace: usize): bool {
  for (let first = 0; first < order; first += BLOCK) {
    if (!factoriseRows(matrix, stride, first, first, min(order, first + BLOCK), workspace)) return false;
    setOperands(0, matrix, order, stride, first);
    setOperands(4, workspace);
    if (first + BLOCK < order) share((order - first) / (2 * BLOCK), belowBlockPart);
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
    const scale = v128.load64_splat(doubleAt(operand(5), row));
    const source = cell(matrix, stride, row, 0);
    const target = doubleAt(operand(4), row * stride);
    for (let column = 0; column <= row; column += 2) {
      const entries = f64x2.promote_low_f32x4(v128.load64_zero(singleAt(source, column)));
      v128.store(doubleAt(target, column), f64x2.mul(scale, entries));
    }
    memory.fill(doubleAt(target, row + 1), 0, doubleAt(0, stride - row - 1));
  }
}

/**
 * Writes to `factor`, in doubles, the lower Cholesky factor of minuend − subtrahend + shift · I, with each row
 * multiplied by its entry of `rowScales`. If that matrix is not definite, it writes nothing and returns false.
 * `factor` may lie over the two matrices.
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
