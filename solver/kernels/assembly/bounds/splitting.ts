// The steps of Douglas-Rachford splitting for the doubly nonnegative relaxation, around the projection
// onto the semidefinite cone. All in single precision: nothing here bears on the validity of a bound.
//
// One matrix W holds the iterate. Its positive entries at compatible pairs are the primal Y, and Y - W is
// the dual slack. Index a is scaled by 1 / weights[a]. The steps keep only its triangle: see linalg/index.ts.
import { double, doubleRow, float, floatRow, quad, setFloat, setQuad } from '../arrays';
import { subtractProduct, sumOfLanes } from '../linalg/vectors';
import { operand, resultOf, setOperands, setWideOperand, wideOperand } from '../team';
import { compatibleRow, firstRowOf, firstTriangleRowOf, sharePass, stride } from './shape';

export function primalQuad(iterate: v128, flags: usize, column: i32): v128 {
  const isCompatible = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(flags + column)));
  return v128.and(v128.and(iterate, isCompatible), f32x4.gt(iterate, f32x4.splat(0)));
}

function scaleCostsPart(part: i32, parts: i32): void {
  const weights: usize = operand(2);
  const factor = wideOperand(4);
  for (let row = firstRowOf(part, parts), end = firstRowOf(part + 1, parts); row < end; row++) {
    const from = doubleRow(operand(0), row, stride);
    const to = floatRow(operand(1), row, stride);
    const rowFactor = factor * <f64>float(weights, row);
    for (let column = 0, width = stride; column < width; column++) {
      setFloat(to, column, <f32>(double(from, column) * rowFactor) * float(weights, column));
    }
  }
}

export function scaleCosts(costs: usize, scaled: usize, weights: usize, factor: f64): void {
  setOperands(0, costs, scaled, weights);
  setWideOperand(4, factor);
  sharePass(scaleCostsPart);
}

function reflectPart(part: i32, parts: i32): void {
  const iterate: usize = operand(0);
  const costs: usize = operand(1);
  const target: usize = operand(2);
  const flags = compatibleRow(0);
  const endRow = firstTriangleRowOf(part + 1, parts);
  for (let row = firstTriangleRowOf(part, parts); row < endRow; row++) {
    for (let at = row * stride, diagonal = at + row; at <= diagonal; at += 4) {
      const value = quad(iterate, at);
      const primal = primalQuad(value, flags, at);
      setQuad(target, at, f32x4.sub(f32x4.add(primal, f32x4.sub(primal, value)), quad(costs, at)));
    }
  }
}

/** Writes 2Y - W - L. `corner` is the fixed value of Y at (0, 0). */
export function reflect(iterate: usize, costs: usize, target: usize, corner: f32): void {
  setOperands(0, iterate, costs, target);
  sharePass(reflectPart);
  setFloat(target, 0, 2 * corner - float(iterate, 0) - float(costs, 0));
}

function advancePart(part: i32, parts: i32): void {
  const iterate: usize = operand(0);
  const projected: usize = operand(1);
  const factor = f32x4.splat(reinterpret<f32>(operand(2)));
  const flags = compatibleRow(0);
  let squares = f32x4.splat(0);
  let products = squares;
  const half = f32x4.splat(0.5);
  const endRow = firstTriangleRowOf(part + 1, parts);
  for (let row = firstTriangleRowOf(part, parts); row < endRow; row++) {
    let square = f32x4.splat(0);
    let product = square;
    for (let at = row * stride, diagonal = at + row; at <= diagonal; at += 4) {
      const value = quad(iterate, at);
      const residual = f32x4.sub(quad(projected, at), primalQuad(value, flags, at));
      setQuad(iterate, at, f32x4.add(value, f32x4.mul(factor, residual)));
      square = f32x4.mul(residual, residual);
      product = f32x4.mul(residual, quad(projected, at));
      squares = f32x4.add(squares, square);
      products = f32x4.add(products, product);
    }
    // All is doubled below, but the diagonal tile has no mirror image.
    squares = subtractProduct(squares, half, square);
    products = subtractProduct(products, half, product);
  }
  v128.store(resultOf(part), f64x2(2 * sumOfLanes(squares), 2 * sumOfLanes(products)));
}

/** Adds `relaxation` times (R - Y) to the iterate. Writes the products of R - Y with itself and with R. */
export function advance(iterate: usize, projected: usize, corner: f32, relaxation: f32, result: usize): void {
  const cornerValue = float(iterate, 0);
  // With the corner's primal value in its place, the loop needs no special case.
  setFloat(iterate, 0, corner);
  setOperands(0, iterate, projected, reinterpret<i32>(relaxation));
  const parts = sharePass(advancePart);
  setFloat(iterate, 0, cornerValue + relaxation * (float(projected, 0) - corner));
  let sums = f64x2.splat(0);
  for (let part = 0; part < parts; part++) sums = f64x2.add(sums, v128.load(resultOf(part)));
  v128.store(result, sums);
}

/** Multiplies index a of the primal by `factors[a]` and divides the slack by it, and by `scaleFactor`. */
export function rescale(iterate: usize, factors: usize, scaleFactor: f32): void {
  setOperands(0, iterate, factors, reinterpret<i32>(scaleFactor));
  sharePass(rescalePart);
}

function rescalePart(part: i32, parts: i32): void {
  const iterate: usize = operand(0);
  const factors: usize = operand(1);
  const scaleFactor = reinterpret<f32>(operand(2));
  const endRow = firstTriangleRowOf(part + 1, parts);
  for (let row = firstTriangleRowOf(part, parts); row < endRow; row++) {
    const values = floatRow(iterate, row, stride);
    const flags = compatibleRow(row);
    const rowFactor = f32x4.splat(float(factors, row));
    for (let column = 0; column <= row; column += 4) {
      const value = quad(values, column);
      const primal = primalQuad(value, flags, column);
      const factor = f32x4.mul(rowFactor, quad(factors, column));
      const slack = f32x4.div(f32x4.sub(primal, value), f32x4.mul(factor, f32x4.splat(scaleFactor)));
      setQuad(values, column, f32x4.sub(f32x4.mul(primal, factor), slack));
    }
  }
}
