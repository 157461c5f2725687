// For every solution y, K'y = 0 and y'BB'y >= 0. So y'Ly >= y'(L + KΛ' + ΛK' - BB')y for any Λ and B, and
// Gilmore-Lawler on that matrix is a bound however they were found. This file alone turns them into one.
import type { Witness } from '../certificate/recorder.js';
import type { NodeBound } from '../subproblem.js';
import type { Lifted } from './lifted.js';

const LARGEST_UNITS = 2 ** 22;
const powerOfTwoBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

/** The bounds that follow from one factor, or none, and the lifted problem's current multipliers. */
export class SafeBound {
  private squaredNorm = 0;

  constructor(
    readonly lifted: Lifted,
    /** The address of a lower-triangular B. */
    private readonly factor?: number,
  ) {
    this.loadCosts();
  }

  evaluate(): NodeBound {
    const { kernel, arena, order, stride, subproblem, model, multipliers } = this.lifted;
    const { size } = subproblem;
    // One solution's entries of |B||B'| sum to at most (size + 1) times B's squared norm, and each
    // multiplier enters its sum at most twice.
    const factorError = (size + 1) * this.squaredNorm * (order + 4 * size + 8);
    const multiplierError = 2 * kernel.sumOfAbsolutes(multipliers, 2 * size * stride) * (4 * size + 8);
    const allowance = model.allowance + Number.EPSILON * (factorError + multiplierError);
    const placementBounds = new Float64Array(order - 1);
    // An assignment problem would read NaN as forbidden.
    if (!Number.isFinite(allowance))
      return { bound: -Infinity, placementBounds: placementBounds.fill(-Infinity) };

    const value = kernel.boundTensor(this.lifted.costs, multipliers, this.lifted.reduced, this.lifted.duals);
    const bound = subproblem.constant + value - allowance;
    if (bound === Infinity) return { bound, placementBounds: placementBounds.fill(bound) };
    const reduced = arena.doubles(this.lifted.reduced, order);
    for (let index = 1; index < order; index++) {
      placementBounds[index - 1] = bound + Math.max(0, reduced[index] * (1 - 4 * Number.EPSILON));
    }
    return { bound, placementBounds };
  }

  /** Rounds B and Λ so that they store compactly, at a loss of about `tolerance`, and bounds with those. */
  certify(tolerance: number): NodeBound & { witness: Witness } {
    const { kernel, arena, order, stride, subproblem } = this.lifted;
    const { size } = subproblem;
    let rounded: Pick<Witness, 'factor' | 'factorStep'> = {};
    if (this.factor && this.squaredNorm > 0) {
      // Rounding moves an entry of BB' by about the step times a row's norm, and a bound sums size² of them.
      const rowNorm = Math.sqrt(this.squaredNorm / order);
      const wanted = tolerance / (rowNorm * size * size * (T.q ?? 0.3));
      const factorStep = powerOfTwoBelow(Math.max(wanted, (2 * Math.sqrt(this.squaredNorm)) / LARGEST_UNITS));
      kernel.roundTo(this.factor, order * stride, factorStep);
      const values = arena.doubles(this.factor, order * stride);
      const factor = new Int32Array((order * (order + 1)) / 2);
      for (let row = 0, next = 0; row < order; row++) {
        for (let column = 0; column <= row; column++)
          factor[next++] = values[row * stride + column] / factorStep;
      }
      rounded = { factor, factorStep };
      this.loadCosts();
    }

    const values = arena.doubles(this.lifted.multipliers, 2 * size * stride);
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const multiplierStep = powerOfTwoBelow(
      Math.max(tolerance / (4 * size * size), largest / 2 ** 29, 2 ** -500),
    );
    kernel.roundTo(this.lifted.multipliers, values.length, multiplierStep);
    const multipliers = new Int32Array(2 * size * order);
    for (let line = 0; line < 2 * size; line++) {
      for (let index = 1; index < order; index++) {
        multipliers[line * order + index] = values[line * stride + index] / multiplierStep;
      }
    }
    return { ...this.evaluate(), witness: { ...rounded, multipliers, multiplierStep } };
  }

  private loadCosts(): void {
    const { lifted, factor } = this;
    const { kernel, order, stride } = lifted;
    lifted.resetCosts();
    if (!factor) return;
    this.squaredNorm = kernel.sumOfSquares(factor, order * stride);
    kernel.subtractGramLower(lifted.costs, factor, order, stride);
  }
}
const T = (globalThis as any).T ?? {};
