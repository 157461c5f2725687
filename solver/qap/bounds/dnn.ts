import { balancedScaling, type Diagonals } from './dnn-scaling.js';
import { captureState, type DnnState, restoreState, type Scaling } from './dnn-state.js';
import type { Lifted } from './lifted.js';
import { inverseLineGram } from './line-gram.js';
import { SafeBound } from './safe-bound.js';

const RELAXATION = 1.85;
/** The eigenvalue, negated, of the directions that the assignment equations exclude. Any above 0 will do. */
const OFF_FACE_SHIFT = 1e-3;
/** About the noise of a single-precision projection. */
const FIRST_SHIFT = 1e-6;
const FIRST_CONSTANT_WEIGHT = 0.5;

/** The doubly nonnegative relaxation by Douglas-Rachford splitting, which is ADMM in one variable. */
export class Dnn {
  readonly isWarm: boolean;
  private scaling!: Scaling;
  private diagonals?: Diagonals;
  private readonly iterate: number;
  private readonly costs: number;
  private readonly reflected: number;
  private readonly projected: number;
  private readonly weights: number;
  private readonly inverseGram: number;
  private readonly multipliers: number;
  private readonly lineScratch: number;
  private readonly factor: number;
  private readonly indexScratch: number;
  private readonly face: number;
  private readonly workspace: number;

  constructor(
    readonly lifted: Lifted,
    start?: DnnState,
    /** By position in the mask: taken off each placement's cost in the steps, though never in the bound. */
    private discounts?: Float64Array,
  ) {
    const { kernel, arena, area, order, stride } = lifted;
    const lines = 2 * lifted.subproblem.size + 2;
    this.weights = arena.allocate(4 * stride);
    this.inverseGram = arena.allocate(4 * lines * kernel.lineStride());
    this.multipliers = arena.allocate(4 * lines * stride);
    this.lineScratch = arena.allocate(4 * lines * (stride + 2 * kernel.lineStride()));
    this.indexScratch = arena.allocate(8 * stride);
    this.iterate = arena.allocate(4 * area);
    this.costs = arena.allocate(4 * area);
    this.reflected = arena.allocate(4 * area);
    this.projected = arena.allocate(4 * area);
    this.factor = arena.allocate(8 * area);
    this.face = arena.allocate(kernel.faceBytes(order, lifted.subproblem.size));
    this.workspace = arena.reserve(kernel.faceWorkspaceBytes(order, lifted.subproblem.size));
    const restored = start && restoreState(start, lifted, arena.floats(this.iterate, area));
    this.isWarm = restored !== undefined;
    this.applyScaling(restored ?? this.startCold());
  }

  step(): void {
    const { kernel, order, stride } = this.lifted;
    kernel.reflect(this.iterate, this.costs, this.reflected, this.corner);
    kernel.projectPsdOnFace(this.face, this.reflected, order, stride, this.projected, this.workspace);
    kernel.advance(this.iterate, this.projected, this.corner, RELAXATION);
    this.diagonals = undefined;
  }

  /** Rescales the iterate by what the last step showed. Only `step` and `state` may follow. */
  rebalance(discounts?: Float64Array): void {
    this.discounts = discounts;
    const { kernel, arena, area, order, stride } = this.lifted;
    const { weights, scale } = this.scaling;
    const balanced = balancedScaling(this.scaling, this.split());
    const factors = weights.map((weight, index) => (index < order ? weight / balanced.weights[index] : 1));
    const iterate = arena.floats(this.iterate, area);
    const cornerSlack = ((this.corner - iterate[0]) * scale) / (factors[0] ** 2 * balanced.scale);
    arena.floats(this.indexScratch, stride).set(factors);
    kernel.rescale(this.iterate, this.indexScratch, balanced.scale / scale);
    this.applyScaling(balanced);
    iterate[0] = this.corner - cornerSlack;
  }

  /** Turns the last step into a factor and multipliers. */
  safeBound(tolerance: number): SafeBound {
    this.split();
    const { lifted, factor } = this;
    const { kernel, arena, order, stride } = lifted;
    const { weights, scale } = this.scaling;
    arena
      .doubles(this.indexScratch, stride)
      .set(Float64Array.from(weights, (weight) => (weight ? Math.sqrt(scale) / weight : 0)));
    // The negative part is singular and carries single-precision noise; a small shift lets it factorise.
    for (let shift = FIRST_SHIFT; ; shift *= 4) {
      kernel.negativePart(this.reflected, this.projected, factor, this.indexScratch, shift);
      if (kernel.choleskyLower(factor, order, stride, 0) === 0 || shift > 1) break;
    }
    const length = 2 * lifted.subproblem.size * stride;
    const scaled = arena.floats(this.multipliers, length);
    const multipliers = arena.doubles(lifted.multipliers, length);
    for (let start = 0; start < length; start += stride) {
      for (let index = 1; index < order; index++) {
        multipliers[start + index] = (scaled[start + index] * scale) / weights[index];
      }
    }
    return new SafeBound(lifted, tolerance, factor);
  }

  /** For each placement, its fractional value and the dual's diagonal, as of the last step. */
  fractionalSolution(): { fractions: Float64Array; pressures: Float64Array } {
    const { fractions, pressures } = this.split();
    return { fractions: fractions.subarray(1), pressures: pressures.subarray(1) };
  }

  state(): DnnState {
    return captureState(this.lifted, this.lifted.arena.floats(this.iterate, this.lifted.area), this.scaling);
  }

  /** The primal's fixed entry at (0, 0). */
  private get corner(): number {
    return 1 / this.scaling.weights[0] ** 2;
  }

  private applyScaling(scaling: Scaling): void {
    const { kernel, arena, order, stride, subproblem, itemLines, slotLines } = this.lifted;
    this.scaling = scaling;
    arena.floats(this.weights, stride).set(scaling.weights);
    kernel.prepareFace(this.face, order, subproblem.size, itemLines, slotLines, this.weights, this.workspace);
    this.lifted.resetCosts();
    kernel.scaleCosts(this.lifted.costs, this.costs, this.weights, 1 / scaling.scale);
    const costs = arena.floats(this.costs, order * stride);
    for (let index = 1; index < order && this.discounts; index++) {
      const discount = this.discounts[subproblem.placements[index - 1]] / (2 * scaling.scale);
      costs[index * stride] = costs[index] -= discount * scaling.weights[0] * scaling.weights[index];
    }
  }

  /** Splits the last step's matrix into multipliers and its part on the face, once. */
  private split(): Diagonals {
    if (this.diagonals) return this.diagonals;
    const { kernel, arena, area, order, stride } = this.lifted;
    const { weights } = this.scaling;
    const inverseGram = inverseLineGram(this.lifted, weights);
    arena.floats(this.inverseGram, inverseGram.length).set(inverseGram);
    kernel.findMultipliers(
      this.reflected,
      this.weights,
      this.inverseGram,
      OFF_FACE_SHIFT,
      this.multipliers,
      this.lineScratch,
    );
    kernel.restrictToFace(this.face, this.reflected, order, stride, OFF_FACE_SHIFT, this.workspace);
    const projected = arena.floats(this.projected, area);
    const reflected = arena.floats(this.reflected, area);
    this.diagonals = { fractions: new Float64Array(order), pressures: new Float64Array(order) };
    for (let index = 0; index < order; index++) {
      const entry = index * (stride + 1);
      this.diagonals.fractions[index] = Math.max(0, projected[entry]) * weights[index] ** 2;
      this.diagonals.pressures[index] =
        Math.max(FIRST_SHIFT, projected[entry] - reflected[entry]) / weights[index] ** 2;
    }
    return this.diagonals;
  }

  /** Starts from the mean of all solutions, with the projected costs as slacks. */
  private startCold(): Scaling {
    const { kernel, arena, area, order, stride, rowOf, costs, subproblem } = this.lifted;
    const { size } = subproblem;
    const weights = new Float32Array(stride).fill(1, 0, order).fill(FIRST_CONSTANT_WEIGHT, 0, 1);
    this.lifted.resetCosts();
    const unit = kernel.sumOfAbsolutes(costs, order * stride) / order ** 2 || 1;
    this.applyScaling({ weights, scale: unit });
    kernel.restrictToFace(this.face, this.costs, order, stride, 0, this.workspace);
    const slacks = arena.floats(this.costs, area);
    const norm = Math.sqrt(slacks.reduce((sum, slack) => sum + slack * slack, 0));
    const ratio = Math.max(norm, 1e-3) / size;

    const choices = new Float64Array(size);
    for (let index = 1; index < order; index++) choices[rowOf[index]]++;
    const shares = new Float64Array(order).map((_, index) => (index === 0 ? 1 : 1 / choices[rowOf[index]]));
    const compatible = arena.bytes(this.lifted.compatible, area);
    const iterate = arena.floats(this.iterate, area);
    for (let row = 0; row < order; row++) {
      for (let column = 0; column < order; column++) {
        const entry = row * stride + column;
        const together = row * column === 0 ? 1 : size / (size - 1);
        const primal =
          row === column ? shares[row] : compatible[entry] ? shares[row] * shares[column] * together : 0;
        iterate[entry] = primal / (weights[row] * weights[column]) - slacks[entry] / ratio;
      }
    }
    return { weights, scale: unit * ratio };
  }
}
