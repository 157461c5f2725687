// The steps of Douglas-Rachford splitting for the doubly nonnegative relaxation, around the projection
// onto the semidefinite cone. All in single precision: nothing here bears on the validity of a bound.
//
// One matrix W holds the iterate. Its positive entries at compatible pairs are the primal Y, and Y - W is
// the dual slack. Index a is scaled by 1 / weights[a].
import { double, doubleRow, float, floatRow, integer, quad, setDouble, setFloat, setQuad } from '../arrays';
import { compatibleRow, freeCount, itemLines, order, slotLines, stride } from './shape';

function primalQuad(iterate: v128, flags: usize, column: i32): v128 {
  const isCompatible = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(flags + column)));
  return v128.and(v128.and(iterate, isCompatible), f32x4.gt(iterate, f32x4.splat(0)));
}

function addScaled(target: usize, source: usize, factor: f32, length: i32): void {
  const factors = f32x4.splat(factor);
  for (let index = 0; index < length; index += 4) {
    setQuad(target, index, f32x4.add(quad(target, index), f32x4.mul(factors, quad(source, index))));
  }
}

function laneSum(lanes: v128): f64 {
  const low = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return <f64>(low + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3));
}

/** Rows and columns of the small matrices over lines, with the two that `shape` adds. */
export function lineStride(): i32 {
  return (2 * freeCount + 2 + 15) & ~15;
}

export function scaleCosts(costs: usize, scaled: usize, weights: usize, factor: f64): void {
  for (let row = 0; row < order; row++) {
    const from = doubleRow(costs, row, stride);
    const to = floatRow(scaled, row, stride);
    const rowFactor = factor * <f64>float(weights, row);
    for (let column = 0; column < stride; column++) {
      setFloat(to, column, <f32>(double(from, column) * rowFactor) * float(weights, column));
    }
  }
}

/** Writes 2Y - W - L. `corner` is the fixed value of Y at (0, 0). */
export function reflect(iterate: usize, costs: usize, target: usize, corner: f32): void {
  for (let row = 0; row < order; row++) {
    const from = floatRow(iterate, row, stride);
    const cost = floatRow(costs, row, stride);
    const to = floatRow(target, row, stride);
    const flags = compatibleRow(row);
    for (let column = 0, end = stride; column < end; column += 4) {
      const value = quad(from, column);
      const primal = primalQuad(value, flags, column);
      setQuad(to, column, f32x4.sub(f32x4.add(primal, f32x4.sub(primal, value)), quad(cost, column)));
    }
  }
  setFloat(target, 0, 2 * corner - float(iterate, 0) - float(costs, 0));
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
 */
export function findMultipliers(
  matrix: usize,
  weights: usize,
  inverseGram: usize,
  shift: f32,
  multipliers: usize,
  scratch: usize,
): void {
  const lines = 2 * freeCount + 2;
  const width = lineStride();
  const lineSums = scratch;
  const crossSums = floatRow(lineSums, lines, stride);
  const correction = floatRow(crossSums, lines, width);
  memory.fill(scratch, 0, correction - scratch);
  for (let row = 0; row < order; row++) {
    const values = floatRow(matrix, row, stride);
    const weight = f32x4.splat(float(weights, row));
    const onItem = floatRow(lineSums, integer(itemLines, row), stride);
    const onSlot = floatRow(lineSums, integer(slotLines, row), stride);
    for (let column = 0, end = stride; column < end; column += 4) {
      const weighted = f32x4.mul(weight, quad(values, column));
      setQuad(onItem, column, f32x4.add(quad(onItem, column), weighted));
      setQuad(onSlot, column, f32x4.add(quad(onSlot, column), weighted));
    }
  }
  for (let index = 0; index < order; index++) {
    const weight = float(weights, index);
    const onItem = floatRow(crossSums, integer(itemLines, index), width);
    const onSlot = floatRow(crossSums, integer(slotLines, index), width);
    for (let line = 0; line < lines - 1; line++) {
      const weighted = weight * float(lineSums, line * stride + index);
      setFloat(onItem, line, float(onItem, line) + weighted);
      setFloat(onSlot, line, float(onSlot, line) + weighted);
    }
  }
  multiplyLines(crossSums, inverseGram, correction, width);
  for (let line = 0; line < lines - 1; line++) {
    const corrections = floatRow(correction, line, width);
    const sums = floatRow(lineSums, line, stride);
    setFloat(corrections, line, float(corrections, line) - shift);
    for (let index = 0; index < order; index++) {
      const both =
        float(corrections, integer(itemLines, index)) + float(corrections, integer(slotLines, index));
      setFloat(sums, index, float(sums, index) - 0.5 * float(weights, index) * both);
    }
  }
  multiplyLines(inverseGram, lineSums, multipliers, stride);
}

/** Four entries of a row of KU. */
function lineQuad(multipliers: usize, weights: usize, row: i32, column: i32): v128 {
  const onItem = quad(multipliers, integer(itemLines, row) * stride + column);
  const onSlot = quad(multipliers, integer(slotLines, row) * stride + column);
  return f32x4.mul(f32x4.splat(float(weights, row)), f32x4.add(onItem, onSlot));
}

function subtractBoth(
  matrix: usize,
  multipliers: usize,
  weights: usize,
  row: i32,
  column: i32,
  mirrored: v128,
): void {
  const both = f32x4.add(lineQuad(multipliers, weights, row, column), mirrored);
  setQuad(matrix, row * stride + column, f32x4.sub(quad(matrix, row * stride + column), both));
}

/** Subtracts KU + (KU)'. The matrix has zero rows up to a multiple of four. */
export function subtractMultipliers(matrix: usize, weights: usize, multipliers: usize): void {
  for (let row = 0; row < order; row += 4) {
    for (let column = 0; column < order; column += 4) {
      const first = lineQuad(multipliers, weights, column, row);
      const second = lineQuad(multipliers, weights, column + 1, row);
      const third = lineQuad(multipliers, weights, column + 2, row);
      const fourth = lineQuad(multipliers, weights, column + 3, row);
      const upperLow = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
      const upperHigh = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
      const lowerLow = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
      const lowerHigh = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
      subtractBoth(matrix, multipliers, weights, row, column, v128.shuffle<f64>(upperLow, lowerLow, 0, 2));
      subtractBoth(
        matrix,
        multipliers,
        weights,
        row + 1,
        column,
        v128.shuffle<f64>(upperLow, lowerLow, 1, 3),
      );
      subtractBoth(
        matrix,
        multipliers,
        weights,
        row + 2,
        column,
        v128.shuffle<f64>(upperHigh, lowerHigh, 0, 2),
      );
      subtractBoth(
        matrix,
        multipliers,
        weights,
        row + 3,
        column,
        v128.shuffle<f64>(upperHigh, lowerHigh, 1, 3),
      );
    }
  }
}

/** Adds `relaxation` times (R - Y) to the iterate, and returns the squared norm of R - Y. */
export function advance(iterate: usize, projected: usize, corner: f32, relaxation: f32): f64 {
  const factor = f32x4.splat(relaxation);
  const cornerValue = float(iterate, 0);
  // With the corner's primal value in its place, the loop needs no special case.
  setFloat(iterate, 0, corner);
  let total: f64 = 0;
  for (let row = 0; row < order; row++) {
    const values = floatRow(iterate, row, stride);
    const cone = floatRow(projected, row, stride);
    const flags = compatibleRow(row);
    let squares = f32x4.splat(0);
    for (let column = 0, end = stride; column < end; column += 4) {
      const value = quad(values, column);
      const residual = f32x4.sub(quad(cone, column), primalQuad(value, flags, column));
      setQuad(values, column, f32x4.add(value, f32x4.mul(factor, residual)));
      squares = f32x4.add(squares, f32x4.mul(residual, residual));
    }
    total += laneSum(squares);
  }
  setFloat(iterate, 0, cornerValue + relaxation * (float(projected, 0) - corner));
  return total;
}

/** Writes the negative part R - A plus `shift` on the diagonal, back in the problem's units. */
export function negativePart(
  matrix: usize,
  projected: usize,
  target: usize,
  unscale: usize,
  shift: f32,
): void {
  for (let row = 0; row < order; row++) {
    const before = floatRow(matrix, row, stride);
    const after = floatRow(projected, row, stride);
    const to = doubleRow(target, row, stride);
    const rowFactor = double(unscale, row);
    for (let column = 0; column < stride; column++) {
      const value = <f64>float(after, column) - <f64>float(before, column);
      setDouble(to, column, value * rowFactor * double(unscale, column));
    }
    setDouble(to, row, double(to, row) + <f64>shift * rowFactor * rowFactor);
  }
}

/** Multiplies index a of the primal by `factors[a]` and divides the slack by it, and by `scaleFactor`. */
export function rescale(iterate: usize, factors: usize, scaleFactor: f32): void {
  for (let row = 0; row < order; row++) {
    const values = floatRow(iterate, row, stride);
    const flags = compatibleRow(row);
    const rowFactor = f32x4.splat(float(factors, row));
    for (let column = 0; column < order; column += 4) {
      const value = quad(values, column);
      const primal = primalQuad(value, flags, column);
      const factor = f32x4.mul(rowFactor, quad(factors, column));
      const slack = f32x4.div(f32x4.sub(primal, value), f32x4.mul(factor, f32x4.splat(scaleFactor)));
      setQuad(values, column, f32x4.sub(f32x4.mul(primal, factor), slack));
    }
  }
}
