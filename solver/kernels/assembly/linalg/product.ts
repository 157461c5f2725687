// The single-precision matrix product.
import { MOST_PARTS, operand, setOperands, share, shareStart, triangleShareStart } from '../team';
import { addProduct, cell, transposeTile } from './vectors';

/** Adds the product to the target instead of replacing it. */
export const ACCUMULATE = 1;
/** Negates the product. */
export const NEGATE = 2;
export const TRANSPOSE_LEFT = 4;
export const TRANSPOSE_RIGHT = 8;
/** Skips the tiles that lie wholly above the diagonal. */
export const LOWER_ONLY = 16;

/** A strip of the right factor, eight columns by this many rows, stays in the first-level cache. */
const STRIP_DEPTH = 768;
export const STRIP_BYTES: usize = STRIP_DEPTH * 32;
export const PRODUCT_WORKSPACE_BYTES: usize = STRIP_BYTES * MOST_PARTS;
/** The multiplications that are worth one more thread. */
const WORK_PER_PART: f32 = 400_000;

function packStrip(source: usize, rowBytes: usize, depth: i32, strip: usize): void {
  for (const end = strip + <usize>depth * 32; strip < end; strip += 32, source += rowBytes) {
    v128.store(strip, v128.load(source));
    v128.store(strip, v128.load(source, 16), 16);
  }
}

function packTransposedStrip(source: usize, rowBytes: usize, rows: i32, depth: i32, strip: usize): void {
  if (rows >= 8) {
    for (const end = strip + <usize>depth * 32; strip < end; strip += 128, source += 16) {
      inline.always(transposeTile(source, rowBytes, strip, 32));
      inline.always(transposeTile(source + 4 * rowBytes, rowBytes, strip + 16, 32));
    }
    return;
  }
  memory.fill(strip, 0, <usize>depth * 32);
  for (let row = 0; row < rows; row++, source += rowBytes) {
    for (let step = 0; step < depth; step++) {
      store<f32>(cell(strip, 8, step, row), load<f32>(cell(source, 0, 0, step)));
    }
  }
}

function negateStrip(strip: usize, depth: i32): void {
  for (const end = strip + <usize>depth * 32; strip < end; strip += 16) {
    v128.store(strip, f32x4.neg(v128.load(strip)));
  }
}

function storeRow(target: usize, low: v128, high: v128, accumulate: bool): void {
  v128.store(target, accumulate ? f32x4.add(low, v128.load(target)) : low);
  v128.store(target, accumulate ? f32x4.add(high, v128.load(target, 16)) : high, 16);
}

/** Eight columns of the target, four rows at a time. The left factor is walked by the two byte steps. */
function multiplyStrip(
  target: usize,
  targetBytes: usize,
  left: usize,
  rowStep: usize,
  depthStep: usize,
  strip: usize,
  rows: i32,
  depth: i32,
  accumulate: bool,
): void {
  const stripEnd = strip + <usize>depth * 32;
  for (; rows > 0; rows -= 4, left += 4 * rowStep, target += 4 * targetBytes) {
    // Rows past the end repeat the first, and are not stored.
    const offset1: usize = rows > 1 ? rowStep : 0;
    const offset2: usize = rows > 2 ? 2 * rowStep : 0;
    const offset3: usize = rows > 3 ? 3 * rowStep : 0;
    let low0 = f32x4.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    let from = left;
    let packed = strip;
    do {
      const low = v128.load(packed);
      const high = v128.load(packed, 16);
      let factor = v128.load32_splat(from);
      low0 = addProduct(low0, factor, low);
      high0 = addProduct(high0, factor, high);
      factor = v128.load32_splat(from + offset1);
      low1 = addProduct(low1, factor, low);
      high1 = addProduct(high1, factor, high);
      factor = v128.load32_splat(from + offset2);
      low2 = addProduct(low2, factor, low);
      high2 = addProduct(high2, factor, high);
      factor = v128.load32_splat(from + offset3);
      low3 = addProduct(low3, factor, low);
      high3 = addProduct(high3, factor, high);
      from += depthStep;
      packed += 32;
    } while (packed != stripEnd);
    inline.always(storeRow(target, low0, high0, accumulate));
    if (rows > 1) inline.always(storeRow(target + targetBytes, low1, high1, accumulate));
    if (rows > 2) inline.always(storeRow(target + 2 * targetBytes, low2, high2, accumulate));
    if (rows > 3) inline.always(storeRow(target + 3 * targetBytes, low3, high3, accumulate));
  }
}

/** Some rows and columns of `multiply`, with no help: for use inside a part of another job. */
export function multiplyBlock(
  target: usize,
  targetStride: i32,
  left: usize,
  leftStride: i32,
  right: usize,
  rightStride: i32,
  topRow: i32,
  endRow: i32,
  firstColumn: i32,
  endColumn: i32,
  depth: i32,
  flags: i32,
  workspace: usize,
): void {
  const rowStep: usize = flags & TRANSPOSE_LEFT ? 4 : leftStride << 2;
  const depthStep: usize = flags & TRANSPOSE_LEFT ? leftStride << 2 : 4;
  const rightBytes: usize = rightStride << 2;
  // A transposed factor touches a new cache line at every step, so it goes in shallower slices.
  const sliceDepth = flags & TRANSPOSE_LEFT ? 128 : STRIP_DEPTH;
  for (let start = 0; start < depth; start += sliceDepth) {
    const slice = min(sliceDepth, depth - start);
    for (let column = firstColumn; column < endColumn; column += 8) {
      if (flags & TRANSPOSE_RIGHT) {
        const source = cell(right, rightStride, column, start);
        packTransposedStrip(source, rightBytes, endColumn - column, slice, workspace);
      } else {
        packStrip(cell(right, rightStride, start, column), rightBytes, slice, workspace);
      }
      if (flags & NEGATE) negateStrip(workspace, slice);
      const firstRow = flags & LOWER_ONLY ? max(column, topRow) : topRow;
      multiplyStrip(
        cell(target, targetStride, firstRow, column),
        targetStride << 2,
        left + <usize>firstRow * rowStep + <usize>start * depthStep,
        rowStep,
        depthStep,
        workspace,
        endRow - firstRow,
        slice,
        start > 0 || (flags & ACCUMULATE) != 0,
      );
    }
  }
}

function multiplyPart(part: i32, parts: i32): void {
  const rows = operand(6);
  const flags = operand(9);
  const isLower = flags & LOWER_ONLY;
  const top = isLower ? triangleShareStart(rows, 8, part, parts) : shareStart(rows, 4, part, parts);
  const end = isLower ? triangleShareStart(rows, 8, part + 1, parts) : shareStart(rows, 4, part + 1, parts);
  multiplyBlock(
    operand(0),
    operand(1),
    operand(2),
    operand(3),
    operand(4),
    operand(5),
    top,
    min(rows, end),
    0,
    isLower ? min(operand(7), end) : operand(7),
    operand(8),
    flags,
    operand(10) + part * STRIP_BYTES,
  );
}

/**
 * target (rows × columns) = left (rows × depth) · right (depth × columns), varied by the flags above.
 * Columns are written in eights, so the right factor's zero padding reaches the target. `depth` is positive.
 */
export function multiply(
  target: usize,
  targetStride: i32,
  left: usize,
  leftStride: i32,
  right: usize,
  rightStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  flags: i32,
  workspace: usize,
): void {
  setOperands(0, target, targetStride, left, leftStride);
  setOperands(4, right, rightStride, rows, columns);
  setOperands(8, depth, flags, workspace);
  share(<i32>((<f32>rows * <f32>columns * <f32>depth) / WORK_PER_PART), multiplyPart);
}
