// Projection onto the semidefinite matrices of a face (see face.ts): V · positivePart(VᵀAV) · Vᵀ.
// Changing basis takes quadratic time, and the cubic work is then done at the face's lower dimension.
import { operand, setOperands, share, shareStart, triangleShareStart } from '../team';
import { dimensionOf, kernelOf, orderOf, linesOf, lineStrideFor, recordOf } from './face';
import { FIRST_LINE, lineRow, SECOND_LINE, spareSumsBytes, sumByLine, WEIGHT } from './line-sums';
import { multiply, PRODUCT_WORKSPACE_BYTES, TRANSPOSE_LEFT, TRANSPOSE_RIGHT } from './product';
import { projectPsd } from './projection';
import { mirrorDiagonalTile, ROWS_PER_PART } from './symmetric';
import { cell, roundUp, singleAt, subtractAt, subtractProduct, transposeTile } from './vectors';

export function congruenceWorkspaceBytes(order: i32, freeCount: i32): usize {
  const width = lineStrideFor(freeCount);
  const stride = roundUp(order, 16);
  const spareBytes = spareSumsBytes(width, max(width, stride));
  return cell(PRODUCT_WORKSPACE_BYTES, width, 2 * stride + 2 * width, 0) + spareBytes;
}

/** target = source − factor · G · byLine, for one row and the given length. */
function subtractLines(
  record: usize,
  byLine: usize,
  stride: i32,
  factor: f32,
  source: usize,
  target: usize,
  columns: i32,
): void {
  const weight = f32x4.splat(factor * load<f32>(record, WEIGHT));
  const first = lineRow(byLine, stride, record + FIRST_LINE);
  const second = lineRow(byLine, stride, record + SECOND_LINE);
  for (let at: usize = 0, end = cell(0, 0, 0, columns); at < end; at += 16) {
    const both = f32x4.add(v128.load(first + at), v128.load(second + at));
    v128.store(target + at, subtractProduct(v128.load(source + at), weight, both));
  }
}

/** Four entries of one row of GU. */
function spread(record: usize, byLine: usize, stride: i32): v128 {
  const first = v128.load(lineRow(byLine, stride, record + FIRST_LINE));
  const second = v128.load(lineRow(byLine, stride, record + SECOND_LINE));
  return f32x4.mul(v128.load32_splat(record, WEIGHT), f32x4.add(first, second));
}

function subtractBothWaysPart(part: i32, parts: i32): void {
  const face: usize = operand(0);
  const byLine: usize = operand(1);
  const source: usize = operand(2);
  const target: usize = operand(3);
  const order = operand(4);
  const stride = operand(5);
  const rowBytes = cell(0, stride, 1, 0);
  const end = triangleShareStart(order, 4, part + 1, parts);
  for (let top = triangleShareStart(order, 4, part, parts); top < end; top += 4) {
    for (let row = top; row < top + 4; row++) {
      const offset = cell(0, stride, row, 0);
      subtractLines(recordOf(face, row), byLine, stride, 1, source + offset, target + offset, top + 4);
    }
    const columns = cell(byLine, 0, 0, top);
    for (let column = 0; column <= top; column += 4) {
      const first = inline.always(spread(recordOf(face, column), columns, stride));
      const second = inline.always(spread(recordOf(face, column + 1), columns, stride));
      const third = inline.always(spread(recordOf(face, column + 2), columns, stride));
      const fourth = inline.always(spread(recordOf(face, column + 3), columns, stride));
      const upperLeft = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
      const lowerLeft = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
      const upperRight = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
      const lowerRight = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
      const tile = cell(target, stride, top, column);
      subtractAt(tile, v128.shuffle<f64>(upperLeft, upperRight, 0, 2));
      subtractAt(tile + rowBytes, v128.shuffle<f64>(upperLeft, upperRight, 1, 3));
      subtractAt(tile + 2 * rowBytes, v128.shuffle<f64>(lowerLeft, lowerRight, 0, 2));
      subtractAt(tile + 3 * rowBytes, v128.shuffle<f64>(lowerLeft, lowerRight, 1, 3));
    }
    mirrorDiagonalTile(target, order, stride, top);
  }
}

/** target = source − GU − (GU)ᵀ, in the tiles on and below the diagonal. */
function subtractBothWays(
  face: usize,
  byLine: usize,
  source: usize,
  target: usize,
  order: i32,
  stride: i32,
): void {
  setOperands(0, face, byLine, source, target);
  setOperands(4, order, stride);
  share(order / ROWS_PER_PART, subtractBothWaysPart);
}

/** wide = (tall − ½ · G · core)ᵀ, with zeros for the rows from the last up to a multiple of four. */
function correctAndTransposePart(part: i32, parts: i32): void {
  const tall: usize = operand(1);
  const rows = operand(4);
  const lines = operand(5);
  const width = operand(6);
  const stride = operand(7);
  const end = shareStart(rows, 16, part + 1, parts);
  for (let top = shareStart(rows, 16, part, parts); top < min(rows, end); top += 4) {
    for (let row = top; row < top + 4; row++) {
      const own = cell(tall, width, row, 0);
      if (row < rows) subtractLines(recordOf(operand(0), row), operand(2), width, 0.5, own, own, lines);
      else memory.fill(own, 0, singleAt(0, width));
    }
    for (let line = 0; line < lines; line += 4) {
      const to = cell(operand(3), stride, line, top);
      inline.always(transposeTile(cell(tall, width, top, line), width << 2, to, stride << 2));
    }
  }
}

/**
 * Writes the triangle of QᵀXQ on the way inwards, else of QXQᵀ, up to `targetOrder`. X is zero from
 * `sourceOrder` on. With Φ for Θᵀ or Θ that is X − GU − (GU)ᵀ, where U = ΦGᵀX − ½ΦGᵀXGΦᵀGᵀ. `target` may be `source`.
 */
function changeBasis(
  face: usize,
  inwards: bool,
  source: usize,
  sourceOrder: i32,
  target: usize,
  targetOrder: i32,
  stride: i32,
  workspace: usize,
): void {
  const order = orderOf(face);
  // Each of the last coordinates has a line to itself.
  const sourceLines = linesOf(face) - (order - sourceOrder);
  const targetLines = linesOf(face) - (order - targetOrder);
  const records = recordOf(face, 0);
  const kernel = kernelOf(face, order);
  const width = roundUp(linesOf(face), 16);
  const wide = workspace + PRODUCT_WORKSPACE_BYTES;
  const tall = cell(wide, stride, width, 0);
  const crossSums = cell(tall, width, stride, 0);
  const core = cell(crossSums, width, width, 0);
  const spare = cell(core, width, width, 0);

  sumByLine(records, source, true, sourceOrder, stride, wide, sourceLines, spare);
  const tallFlags = TRANSPOSE_LEFT | (inwards ? 0 : TRANSPOSE_RIGHT);
  multiply(tall, width, wide, stride, kernel, width, order, targetLines, sourceLines, tallFlags, workspace);
  sumByLine(records, tall, false, sourceOrder, width, crossSums, sourceLines, spare);
  const coreFlags = inwards ? TRANSPOSE_LEFT : 0;
  multiply(
    core,
    width,
    kernel,
    width,
    crossSums,
    width,
    targetLines,
    targetLines,
    sourceLines,
    coreFlags,
    workspace,
  );
  setOperands(0, face, tall, core, wide);
  setOperands(4, targetOrder, targetLines, width, stride);
  share(targetOrder / ROWS_PER_PART, correctAndTransposePart);
  subtractBothWays(face, wide, source, target, targetOrder, stride);
}

/** Zeroes a triangle's rows and columns from `first` on. */
function clearFrom(first: i32, matrix: usize, order: i32, stride: i32): void {
  for (let row = first & ~3; row < first; row++)
    memory.fill(cell(matrix, stride, row, first), 0, singleAt(0, -first & 3));
  memory.fill(cell(matrix, stride, first, 0), 0, cell(0, stride, roundUp(order, 4) - first, 0));
}

/**
 * Writes to `result` the nearest positive semidefinite matrix whose columns lie in the face, and returns its rank.
 * `negligible` is as for `projectPsd`.
 * `stride` is the order rounded up to sixteen, and both matrices are triangles with rows up to a multiple of four.
 */
export function projectPsdOnFace(
  face: usize,
  matrix: usize,
  order: i32,
  stride: i32,
  result: usize,
  workspace: usize,
  negligible: f32,
): i32 {
  const dimension = dimensionOf(face);
  changeBasis(face, true, matrix, order, result, dimension, stride, workspace);
  const rank = projectPsd(result, dimension, stride, result, workspace, negligible);
  clearFrom(dimension, result, order, stride);
  changeBasis(face, false, result, dimension, result, order, stride, workspace);
  return rank;
}

/**
 * Replaces the triangle A by PAP − shift · (I − P), where P = VVᵀ, with the very rounding errors that
 * `projectPsdOnFace` makes on the way in. The difference of the two is then semidefinite to working precision,
 * however large A is off the face.
 */
export function restrictToFace(
  face: usize,
  matrix: usize,
  order: i32,
  stride: i32,
  shift: f32,
  workspace: usize,
): void {
  const dimension = dimensionOf(face);
  changeBasis(face, true, matrix, order, matrix, dimension, stride, workspace);
  clearFrom(dimension, matrix, order, stride);
  for (let row = dimension; row < order; row++) store<f32>(cell(matrix, stride, row, row), -shift);
  changeBasis(face, false, matrix, order, matrix, order, stride, workspace);
}
