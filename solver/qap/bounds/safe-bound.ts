// For every solution y, K'y = 0 and y'BB'y >= 0. So y'Ly >= y'(L + KΛ' + ΛK' - BB')y for any Λ and B, and
// Gilmore-Lawler on that matrix is a bound however they were found. This file alone turns them into one.
import type { Witness } from '../certificate/recorder.js';
import type { NodeBound } from '../subproblem.js';
import type { Lifted } from './lifted.js';

/** B's norm stays below this many steps, so that a checker can form BB' in exact integers. */
const FACTOR_RANGE = 2 ** 24;
const MULTIPLIER_RANGE = 2 ** 29;

/** A power of two of about this size, which can be squared without underflow. */
const stepNear = (value: number): number => 2 ** Math.max(-450, Math.floor(Math.log2(value)));

/**
 * The bounds that follow from one factor B, or none, and the lifted problem's current multipliers Λ.
 * Both are first rounded to the grids on which a certificate stores them.
 */
export class SafeBound {
  private readonly squaredNorm: number = 0;
  private readonly factorStep: number = 1;
  private multiplierStep = 1;

  constructor(
    readonly lifted: Lifted,
    /** About how much of the bound may be lost to that rounding. */
    private readonly tolerance: number,
    /** The address of a lower-triangular B. */
    private readonly factor?: number,
  ) {
    const { kernel, order, stride, subproblem } = lifted;
    lifted.resetCosts();
    if (factor === undefined) return;
    const norm = Math.sqrt(kernel.sumOfSquares(factor, order * stride));
    // Rounding moves an entry of BB' by about the step times a row's norm, and a bound sums size² of them.
    const lossPerStep = (0.3 * norm * subproblem.size ** 2) / Math.sqrt(order);
    this.factorStep = stepNear(Math.min(norm, Math.max(tolerance / lossPerStep, (4 * norm) / FACTOR_RANGE)));
    kernel.roundTo(factor, order * stride, this.factorStep);
    this.squaredNorm = kernel.sumOfSquares(factor, order * stride);
    kernel.subtractGramLower(lifted.costs, factor, order, stride);
  }

  evaluate(): NodeBound {
    const { kernel, arena, order, stride, subproblem, model, multipliers } = this.lifted;
    const { size } = subproblem;
    const length = 2 * size * stride;
    const largest = Math.sqrt(kernel.sumOfSquares(multipliers, length));
    this.multiplierStep = stepNear(Math.max(this.tolerance / (4 * size * size), largest / MULTIPLIER_RANGE));
    kernel.roundTo(multipliers, length, this.multiplierStep);

    // One solution's entries of |B||B'| sum to at most (size + 1) times B's squared norm, and each
    // multiplier enters its sum at most twice.
    const factorError = (size + 1) * this.squaredNorm * (order + 4 * size + 8);
    const multiplierError = 2 * kernel.sumOfAbsolutes(multipliers, length) * (4 * size + 8);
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

  /** What proves the last evaluation. */
  witness(): Witness {
    const { arena, order, stride, subproblem } = this.lifted;
    const { multiplierStep, factorStep } = this;
    const lines = 2 * subproblem.size;
    const multiplierValues = arena.doubles(this.lifted.multipliers, lines * stride);
    const multipliers = new Int32Array(lines * order);
    for (let line = 0; line < lines; line++) {
      for (let index = 1; index < order; index++) {
        multipliers[line * order + index] = multiplierValues[line * stride + index] / multiplierStep;
      }
    }
    if (this.factor === undefined) return { multipliers, multiplierStep };
    const factorValues = arena.doubles(this.factor, order * stride);
    const factor = new Int32Array((order * (order + 1)) / 2);
    for (let row = 0, next = 0; row < order; row++) {
      for (let column = 0; column <= row; column++)
        factor[next++] = factorValues[row * stride + column] / factorStep;
    }
    return { multipliers, multiplierStep, factor, factorStep };
  }
}
