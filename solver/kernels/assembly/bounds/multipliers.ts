// The part of a matrix that the assignment equations K'y = 0 account for, as multipliers of those equations.
import { double, doubleRow, float, floatRow, integer, setDouble, setFloat, setQuad } from '../arrays';
import { recordAt, setRecord, sumByLine } from '../linalg/line-sums';
import { addMultiple, doubleAt } from '../linalg/vectors';
import { freeCount, itemLines, order, slotLines, stride } from './shape';

/** Rows and columns of the small matrices over lines, with the two that `shape` adds. */
export function lineStride(): i32 {
  return (2 * freeCount + 2 + 15) & ~15;
}

/** Inverts a semidefinite matrix of even size in place on a full set of independent rows, and zeroes the others. */
export function invertGeneralised(matrix: usize, size: i32, diagonal: usize): void {
  for (let row = 0; row < size; row++) setDouble(diagonal, row, double(matrix, row * (size + 1)));
  for (let pivot = 0; pivot < size; pivot++) {
    const pivotRow = doubleRow(matrix, pivot, size);
    const entry = double(pivotRow, pivot);
    const inverse = entry > 1e-9 * double(diagonal, pivot) ? 1 / entry : 0;
    setDouble(pivotRow, pivot, 1);
    for (let column = 0; column < size; column++)
      setDouble(pivotRow, column, inverse * double(pivotRow, column));
    for (let row = 0; row < size; row++) {
      if (row == pivot) continue;
      const entries = doubleRow(matrix, row, size);
      const factor = double(entries, pivot);
      setDouble(entries, pivot, 0);
      addMultiple(entries, pivotRow, doubleAt(0, size), -factor);
    }
  }
}

/** target = small · source, where `source` has a row for each line. */
function multiplyLines(small: usize, source: usize, target: usize, length: i32): void {
  const lines = 2 * freeCount + 1;
  for (let column = 0; column < length; column += 16) {
    for (let row = 0; row < lines; row++) {
      let first = f32x4.splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      let factorAddress = floatRow(small, row, lineStride());
      let values = source + ((<usize>column) << 2);
      for (let line = 0; line < lines; line++) {
        const factor = v128.load32_splat(factorAddress);
        first = f32x4.add(first, f32x4.mul(factor, v128.load(values)));
        second = f32x4.add(second, f32x4.mul(factor, v128.load(values, 16)));
        third = f32x4.add(third, f32x4.mul(factor, v128.load(values, 32)));
        fourth = f32x4.add(fourth, f32x4.mul(factor, v128.load(values, 48)));
        factorAddress += 4;
        values += (<usize>length) << 2;
      }
      const to = floatRow(target, row, length);
      setQuad(to, column, first);
      setQuad(to, column + 4, second);
      setQuad(to, column + 8, third);
      setQuad(to, column + 12, fourth);
    }
  }
}

/**
 * Finds the multipliers U for which A - KU - (KU)' is A projected onto the assignment equations' subspace,
 * with the eigenvalue `-shift` across it. `inverseGram` is a generalised inverse of K'K.
 * A is a triangle, and `workspace` is as for the face.
 */
export function findMultipliers(
  matrix: usize,
  weights: usize,
  inverseGram: usize,
  shift: f32,
  multipliers: usize,
  workspace: usize,
): void {
  const lines = 2 * freeCount + 2;
  const width = lineStride();
  const rowSums = workspace;
  const crossSums = floatRow(rowSums, lines, stride);
  const correction = floatRow(crossSums, lines, width);
  const records = floatRow(correction, lines, width);
  for (let index = 0; index < order; index++)
    setRecord(
      recordAt(records, index),
      integer(itemLines, index),
      integer(slotLines, index),
      float(weights, index),
    );
  sumByLine(records, matrix, true, order, stride, rowSums, lines, recordAt(records, stride));
  memory.fill(crossSums, 0, correction - crossSums);
  for (let index = 0; index < order; index++) {
    const weight = float(weights, index);
    const onItem = floatRow(crossSums, integer(itemLines, index), width);
    const onSlot = floatRow(crossSums, integer(slotLines, index), width);
    for (let line = 0; line < lines - 1; line++) {
      const weighted = weight * float(rowSums, line * stride + index);
      setFloat(onItem, line, float(onItem, line) + weighted);
      setFloat(onSlot, line, float(onSlot, line) + weighted);
    }
  }
  multiplyLines(crossSums, inverseGram, correction, width);
  for (let line = 0; line < lines - 1; line++) {
    const corrections = floatRow(correction, line, width);
    const sums = floatRow(rowSums, line, stride);
    setFloat(corrections, line, float(corrections, line) - shift);
    for (let index = 0; index < order; index++) {
      const both =
        float(corrections, integer(itemLines, index)) + float(corrections, integer(slotLines, index));
      setFloat(sums, index, float(sums, index) - 0.5 * float(weights, index) * both);
    }
  }
  multiplyLines(inverseGram, rowSums, multipliers, stride);
}

/** Writes the multipliers that were found in the costs' own units. Index 0 has none. */
export function unscaleMultipliers(found: usize, weights: usize, scale: f64, multipliers: usize): void {
  for (let line = 0; line < 2 * freeCount; line++) {
    const from = floatRow(found, line, stride);
    const to = doubleRow(multipliers, line, stride);
    for (let index = 1; index < order; index++)
      setDouble(to, index, (<f64>float(from, index) * scale) / <f64>float(weights, index));
  }
}
