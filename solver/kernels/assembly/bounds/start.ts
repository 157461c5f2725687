// The passes that set up an iterate. A short proof would spend a tenth of its time on them in cold JavaScript.
import { double, doubleRow, float, floatRow, quad, setDouble, setFloat, setQuad } from '../arrays';
import { addProduct, sumOfLanes } from '../linalg/vectors';
import { compatibleRow, order, stride } from './shape';
import { primalQuad } from './splitting';

/** Blends the products of the shares, raised by `together`, with those of a guess's indicators. */
export function fillPrimal(primal: usize, shares: usize, guessed: usize, trust: f32, together: f32): void {
  for (let row = 0; row < order; row++) {
    const entries = floatRow(primal, row, stride);
    const flags = compatibleRow(row);
    const share = (<f32>1 - trust) * float(shares, row);
    const guess = trust * float(guessed, row);
    const ofShares = f32x4.splat(row == 0 ? share : share * together);
    for (let column = 0, end = stride; column < end; column += 4) {
      const blend = addProduct(
        f32x4.mul(ofShares, quad(shares, column)),
        f32x4.splat(guess),
        quad(guessed, column),
      );
      setQuad(entries, column, primalQuad(blend, flags, column));
    }
    setFloat(entries, 0, share + guess);
    setFloat(entries, row, share + guess);
  }
}

/** What the costs make of a primal, for each unit of its mass. */
export function meanCost(primal: usize, costs: usize): f64 {
  let value: f64 = 0;
  let mass: f64 = 0;
  for (let row = 0; row < order; row++) {
    const entries = floatRow(primal, row, stride);
    const rowCosts = doubleRow(costs, row, stride);
    for (let column = 0, end = order; column < end; column++) {
      const share: f64 = float(entries, column);
      value += share * double(rowCosts, column);
      mass += share;
    }
  }
  return value / mass;
}

export function sumSquaresByRow(matrix: usize, sums: usize): void {
  for (let row = 0; row < order; row++) {
    const entries = floatRow(matrix, row, stride);
    let squares = f32x4.splat(0);
    for (let column = 4, end = stride; column < end; column += 4)
      squares = addProduct(squares, quad(entries, column), quad(entries, column));
    const first = f32x4.replace_lane(quad(entries, 0), 0, 0);
    setDouble(sums, row, sumOfLanes(addProduct(squares, first, first)));
  }
}

/** Turns a primal into an iterate: multiplies index a by `factors[a]`, and takes off a multiple of the slacks. */
export function makeIterate(primal: usize, factors: usize, slacks: usize, multiple: f32): void {
  for (let row = 0; row < order; row++) {
    const entries = floatRow(primal, row, stride);
    const rowSlacks = floatRow(slacks, row, stride);
    const rowFactor = f32x4.splat(float(factors, row));
    for (let column = 0, end = stride; column < end; column += 4) {
      const scaled = f32x4.mul(quad(entries, column), f32x4.mul(rowFactor, quad(factors, column)));
      setQuad(entries, column, addProduct(scaled, f32x4.splat(-multiple), quad(rowSlacks, column)));
    }
  }
}
