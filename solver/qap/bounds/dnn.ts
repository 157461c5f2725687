import { balancedScaling } from './dnn-scaling.js';
import { captureState, type DnnState, restoreState, type Scaling } from './dnn-state.js';
import type { Lifted } from './lifted.js';
import { inverseLineGram } from './line-gram.js';
import { SafeBound } from './safe-bound.js';

const T = (globalThis as any).T ?? {};

/** The doubly nonnegative relaxation by Douglas-Rachford splitting, which is ADMM in one variable. */
export class Dnn {
  rank = 0;
  residual = 0;
  readonly isWarm: boolean;
  private scaling!: Scaling;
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
  private readonly workspace: number;

  constructor(
    readonly lifted: Lifted,
    start?: DnnState,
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
    this.workspace = arena.reserve(kernel.psdWorkspaceBytes(order));
    const restored = start && restoreState(start, lifted, arena.floats(this.iterate, area));
    this.isWarm = restored !== undefined;
    this.applyScaling(restored ?? this.startCold());
  }

  step(): void {
    const { kernel, order, stride } = this.lifted;
    kernel.reflect(this.iterate, this.costs, this.reflected, this.corner);
    this.projectOntoSubspace(this.reflected, T.shift ?? 0.001);
    this.rank = kernel.projectPsd(this.reflected, order, stride, this.projected, this.workspace);
    this.residual = Math.sqrt(kernel.advance(this.iterate, this.projected, this.corner, T.rho ?? 1.85));
  }

  /** Rescales the iterate by what the last step showed. A step must follow before any other call. */
  rebalance(): void {
    const { kernel, arena, area, order, stride } = this.lifted;
    const projected = arena.floats(this.projected, area);
    const reflected = arena.floats(this.reflected, area);
    const primal = new Float64Array(order).map((_, index) => projected[index * (stride + 1)]);
    const dual = primal.map((value, index) => value - reflected[index * (stride + 1)]);
    const { weights, scale } = this.scaling;
    const balanced = balancedScaling(this.scaling, primal, dual);
    const factors = weights.map((weight, index) => (index < order ? weight / balanced.weights[index] : 1));
    const iterate = arena.floats(this.iterate, area);
    const cornerSlack = ((this.corner - iterate[0]) * scale) / (factors[0] ** 2 * balanced.scale);
    arena.floats(this.indexScratch, stride).set(factors);
    kernel.rescale(this.iterate, this.indexScratch, balanced.scale / scale);
    this.applyScaling(balanced);
    iterate[0] = this.corner - cornerSlack;
  }

  /** Turns the last step into a factor and multipliers. */
  safeBound(): SafeBound {
    const { lifted, factor } = this;
    const { kernel, arena, order, stride } = lifted;
    const { weights, scale } = this.scaling;
    arena
      .doubles(this.indexScratch, stride)
      .set(Float64Array.from(weights, (weight) => (weight ? Math.sqrt(scale) / weight : 0)));
    // The negative part is singular and carries single-precision noise; a small shift lets it factorise.
    for (let shift = T.eps ?? 1e-5; ; shift *= 8) {
      kernel.negativePart(this.reflected, this.projected, factor, this.indexScratch, shift);
      if (kernel.choleskyLower(factor, order, stride, 0) === 0 || shift > 1) break;
      T.retries = (T.retries ?? 0) + 1;
    }
    const length = 2 * lifted.subproblem.size * stride;
    const scaled = arena.floats(this.multipliers, length);
    const multipliers = arena.doubles(lifted.multipliers, length);
    for (let start = 0; start < length; start += stride) {
      for (let index = 1; index < order; index++) {
        multipliers[start + index] = (scaled[start + index] * scale) / weights[index];
      }
    }
    return new SafeBound(lifted, factor);
  }

  /** The fractional value of each placement. */
  fractions(): Float64Array {
    const { weights } = this.scaling;
    const firstRow = this.lifted.arena.floats(this.projected, this.lifted.order);
    return Float64Array.from(firstRow.subarray(1), (value, position) =>
      Math.max(0, value * weights[0] * weights[position + 1]),
    );
  }

  lineScores(kind: number): Float64Array {
    const { arena, area, order, stride, rowOf, columnOf, subproblem } = this.lifted;
    const { size } = subproblem;
    const w = this.scaling.weights;
    const R = arena.floats(this.projected, area);
    const A = arena.floats(this.reflected, area);
    const L = arena.floats(this.costs, area);
    const x = Float64Array.from([1, ...this.fractions()]);
    const scores = new Float64Array(2 * size);
    const add = (a: number, v: number): void => { scores[rowOf[a]] += v; scores[size + columnOf[a]] += v; };
    for (let a = 1; a < order; a++) {
      const h = Math.max(0, R[a * stride + a] - A[a * stride + a]) / w[a] ** 2;
      if (kind === 1) add(a, x[a] * (1 - x[a]) * h);
      if (kind === 2) add(a, x[a] * (1 - x[a]));
      if (kind === 5) add(a, x[a] * (1 - x[a]) * Math.sqrt(h));
      if (kind === 3 || kind === 4 || kind === 6) {
        let sum = 0;
        for (let b = 1; b < order; b++) {
          const cov = R[a * stride + b] * w[a] * w[b] - x[a] * x[b];
          if (kind === 3) sum -= (cov * L[a * stride + b]) / (w[a] * w[b]);
          else if (kind === 4) sum += (cov * cov) / (x[a] + 0.01);
          else sum += (cov * cov) / (x[a] + 0.01) * Math.max(0, R[b * stride + b] - A[b * stride + b]) / w[b] ** 2;
        }
        add(a, sum);
      }
    }
    return scores;
  }

  state(): DnnState {
    return captureState(this.lifted, this.lifted.arena.floats(this.iterate, this.lifted.area), this.scaling);
  }

  /** The primal's fixed entry at (0, 0). */
  private get corner(): number {
    return 1 / this.scaling.weights[0] ** 2;
  }

  private applyScaling(scaling: Scaling): void {
    const { kernel, arena, stride } = this.lifted;
    const inverseGram = inverseLineGram(this.lifted, scaling.weights);
    this.scaling = scaling;
    arena.floats(this.weights, stride).set(scaling.weights);
    arena.floats(this.inverseGram, inverseGram.length).set(inverseGram);
    this.lifted.resetCosts();
    kernel.scaleCosts(this.lifted.costs, this.costs, this.weights, 1 / scaling.scale);
  }

  private projectOntoSubspace(matrix: number, shift: number): void {
    const { kernel } = this.lifted;
    kernel.findMultipliers(matrix, this.weights, this.inverseGram, shift, this.multipliers, this.lineScratch);
    kernel.subtractMultipliers(matrix, this.weights, this.multipliers);
  }

  /** Starts from the mean of all solutions, with the projected costs as slacks. */
  private startCold(): Scaling {
    const { kernel, arena, area, order, stride, rowOf, costs, subproblem } = this.lifted;
    const { size } = subproblem;
    const weights = new Float32Array(stride).fill(1, 0, order).fill(1 / (T.d0 ?? 2), 0, 1);
    const unit = kernel.sumOfAbsolutes(costs, order * stride) / order ** 2 || 1;
    this.applyScaling({ weights, scale: unit });
    this.projectOntoSubspace(this.costs, 0);
    const slacks = arena.floats(this.costs, area);
    const norm = Math.sqrt(slacks.reduce((sum, slack) => sum + slack * slack, 0));
    const ratio = Math.max(norm, 1e-3) / (size * (T.scale ?? 1));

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
