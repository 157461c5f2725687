import type { Bytes, Doubles, Floats } from '../../kernels/arena.js';
import { addMultiple } from '../../numbers.js';
import { SPLITTING } from '../../tuning.js';
import { regionsOf } from '../cuts/regions.js';
import { TrianglePricing } from '../cuts/triangle-pricing.js';
import { NO_TRIANGLES } from '../cuts/triangles.js';
import { balancedScaling, type Diagonals } from './dnn-scaling.js';
import { type DnnState, lineageOf, packIterate, restoreIterate, type Scaling } from './dnn-state.js';
import { firstWeights, normOf, valueAt, writeFirstPrimal } from './dnn-start.js';
import type { Lifted } from './lifted.js';
import { inverseLineGram } from './line-gram.js';
import { Pricing } from './pricing.js';
import { SafeBound } from './safe-bound.js';

/** The eigenvalue, negated, of the directions that the assignment equations exclude. Any above 0 will do. */
const OFF_FACE_SHIFT = 1e-3;
/** About the noise of a single-precision projection. */
const FIRST_SHIFT = 1e-6;

/** The doubly nonnegative relaxation by Douglas-Rachford splitting, which is ADMM in one variable. */
export class Dnn {
  readonly isWarm: boolean;
  readonly pricing: Pricing;
  /**
   * The Lagrangian at the last step. It is no bound, but nears the relaxation's value long before the bounds do.
   * There is none with open triples, since the steps leave out what those cost beyond their prices.
   */
  estimate?: number;
  private scaling!: Scaling;
  /** The costs and the face are rebuilt only if another step follows. */
  private isScalingApplied = false;
  /** As of the last step. */
  private diagonals?: Diagonals;
  /** False in the first round of a cold start, whose residuals are too large to go by. */
  private isSettled: boolean;
  /** The distance between the last step's two projections. */
  private residual = 0;
  /** The size of the eigenvalues that the last step passed over. */
  private negligible = 0;
  private triangles?: TrianglePricing;
  private readonly iterate: Floats;
  private readonly costs: Floats;
  private readonly reflected: Floats;
  private readonly projected: Floats;
  private readonly weights: Floats;
  private readonly inverseGram: Floats;
  private readonly multipliers: Floats;
  private readonly rescaling: Floats;
  private readonly unscaling: Doubles;
  /** Lies over `reflected` and `projected`, which it is made from, and so lasts until the next step. */
  private readonly factor: Doubles;
  private readonly products: Doubles;
  private readonly face: Bytes;

  constructor(
    readonly lifted: Lifted,
    /** A number asks for a cold start at that scale. Far above the costs, it leaves only the constraints. */
    start?: DnnState | number,
    /** By position in the mask: taken off each placement's cost in the steps, though never in the bound. */
    private discounts?: Float64Array,
    /** A good solution, for a cold start. */
    guess?: ArrayLike<number>,
  ) {
    const { kernel, arena, area, order, stride } = lifted;
    const { size } = lifted.subproblem;
    const lines = 2 * size + 2;
    this.weights = arena.zeros(Float32Array, stride);
    this.inverseGram = arena.zeros(Float32Array, lines * kernel.lineStride());
    this.multipliers = arena.zeros(Float32Array, lines * stride);
    this.rescaling = arena.zeros(Float32Array, stride);
    this.unscaling = arena.zeros(Float64Array, stride);
    this.products = arena.zeros(Float64Array, 2);
    this.iterate = arena.zeros(Float32Array, area);
    this.costs = arena.zeros(Float32Array, area);
    this.factor = arena.borrow(Float64Array, area);
    this.reflected = arena.zeros(Float32Array, area);
    this.projected = arena.zeros(Float32Array, area);
    this.face = arena.zeros(Uint8Array, kernel.faceBytes(order, size));
    this.pricing = new Pricing(lifted);
    const inherited = typeof start === 'object' ? this.startWarm(start) : undefined;
    this.isSettled = this.isWarm = inherited !== undefined;
    this.applyScaling(
      inherited ?? (typeof start === 'number' ? this.startEven(start) : this.startCold(guess)),
    );
  }

  /** About how far the estimate may be off, and the bounds lag behind it. */
  get noise(): number {
    return this.residual * this.scaling.scale;
  }

  get hasCuts(): boolean {
    return this.triangles !== undefined;
  }

  /** False if the problem has no regions, or the cuts have begun already. */
  startCuts(): boolean {
    const regions = this.triangles ? undefined : regionsOf(this.lifted.model);
    if (regions) this.triangles = new TrianglePricing(this.lifted, regions);
    return regions !== undefined;
  }

  /** A rough step is cheaper, and a bound straight after it is weaker. */
  step(isRough = false): void {
    if (!this.isScalingApplied) this.applyScaling(this.scaling);
    const { kernel, order, stride } = this.lifted;
    const { iterate, costs, reflected, projected, weights, corner } = this;
    const splitting = { iterate, costs, weights, corner, scale: this.scaling.scale };
    this.pricing.step(splitting);
    this.triangles?.step(splitting);
    kernel.reflect(iterate.address, costs.address, reflected.address, corner);
    this.negligible =
      isRough && this.isSettled ? (SPLITTING.negligibleInResiduals * this.residual) / Math.sqrt(order) : 0;
    kernel.projectPsdOnFace(
      this.face.address,
      reflected.address,
      order,
      stride,
      projected.address,
      this.workspace.address,
      this.negligible,
    );
    const dualValue = corner * (corner - iterate.values[0]);
    kernel.advance(
      iterate.address,
      projected.address,
      corner,
      SPLITTING.overRelaxation,
      this.products.address,
    );
    const [squaredResidual, correction] = this.products.values;
    this.residual = Math.sqrt(squaredResidual);
    const { constant, openTriples } = this.lifted.subproblem;
    if (!openTriples?.open.length) this.estimate = constant + this.scaling.scale * (dualValue - correction);
    this.diagonals = undefined;
  }

  /** Rescales the iterate by what the last step showed. Only `step` and `state` may follow. */
  rebalance(discounts?: Float64Array, isClosing = false): void {
    this.discounts = discounts;
    this.isSettled = true;
    const { kernel, order } = this.lifted;
    const { weights, scale } = this.scaling;
    const ratio = this.triangles ? SPLITTING.primalToDualTraceWithCuts : SPLITTING.primalToDualTrace;
    let balanced = balancedScaling(this.scaling, this.split(), ratio);
    if (isClosing) balanced = { ...balanced, scale: scale * SPLITTING.closingScale };
    const factors = weights.map((weight, index) => (index < order ? weight / balanced.weights[index] : 1));
    const cornerSlack = ((this.corner - this.iterate.values[0]) * scale) / (factors[0] ** 2 * balanced.scale);
    this.rescaling.values.set(factors);
    kernel.rescale(this.iterate.address, this.rescaling.address, balanced.scale / scale);
    this.scaling = balanced;
    this.isScalingApplied = false;
    this.iterate.values[0] = this.corner - cornerSlack;
  }

  /** Turns the last step into a factor, multipliers and prices. Only once for each step. */
  safeBound(tolerance: number): SafeBound {
    this.split();
    const { lifted, factor, reflected, projected, unscaling } = this;
    const { kernel, order, stride } = lifted;
    const { weights, scale } = this.scaling;
    unscaling.values.set(Float64Array.from(weights, (weight) => (weight ? Math.sqrt(scale) / weight : 0)));
    // The negative part is singular and carries single-precision noise; a small shift lets it factorise.
    let isDefinite = 0;
    for (let shift = FIRST_SHIFT + this.negligible; !isDefinite && shift < 4; shift *= 4) {
      isDefinite = kernel.factorDifference(
        projected.address,
        reflected.address,
        shift,
        unscaling.address,
        order,
        stride,
        factor.address,
        this.workspace.address,
      );
    }
    kernel.unscaleMultipliers(
      this.multipliers.address,
      this.weights.address,
      scale,
      lifted.multipliers.address,
    );
    return new SafeBound(lifted, tolerance, {
      factor: isDefinite ? factor : undefined,
      prices: this.pricing.proposal(),
      cuts: this.triangles?.active(),
    });
  }

  /** For each placement, its fractional value and the dual's diagonal in the costs' units, as of the last step. */
  fractionalSolution(): { fractions: Float64Array; pressures: Float64Array } {
    const { fractions, pressures } = this.split();
    return {
      fractions: fractions.subarray(1),
      pressures: pressures.subarray(1).map((pressure) => pressure * this.scaling.scale),
    };
  }

  /** `spent` is an ancestor's state that nothing needs any more. */
  state(spent?: DnnState): DnnState {
    const { order, subproblem } = this.lifted;
    return {
      placements: subproblem.placements,
      constant: subproblem.constant,
      scale: this.scaling.scale,
      weights: this.scaling.weights.slice(0, order),
      prices: this.pricing.capture(this.split().fractions),
      entries: packIterate(this.lifted, this.iterate, spent?.entries),
      cuts: this.triangles?.active() ?? NO_TRIANGLES,
    };
  }

  private get workspace(): Bytes {
    const { arena, kernel, order, subproblem } = this.lifted;
    return arena.borrow(Uint8Array, kernel.faceWorkspaceBytes(order, subproblem.size));
  }

  /** The primal's fixed entry at (0, 0). */
  private get corner(): number {
    return 1 / this.scaling.weights[0] ** 2;
  }

  private applyScaling(scaling: Scaling): void {
    const { lifted, face, weights } = this;
    const { kernel, order, stride, subproblem, itemLines, slotLines, lineSums } = lifted;
    this.scaling = scaling;
    this.isScalingApplied = true;
    weights.values.set(scaling.weights);
    kernel.prepareFace(
      face.address,
      order,
      subproblem.size,
      itemLines.address,
      slotLines.address,
      lineSums.address,
      weights.address,
      this.workspace.address,
    );
    lifted.resetCosts({ ...this.pricing.charges(), cuts: this.triangles?.costs() });
    kernel.scaleCosts(lifted.costs.address, this.costs.address, weights.address, 1 / scaling.scale);
    const costs = this.costs.values;
    for (let index = 1; index < order && this.discounts; index++) {
      const discount = this.discounts[subproblem.placements[index - 1]] / (2 * scaling.scale);
      costs[index * stride] = costs[index] -= discount * scaling.weights[0] * scaling.weights[index];
    }
  }

  /** Splits the last step's matrix into multipliers and its part on the face, once. */
  private split(): Diagonals {
    if (this.diagonals) return this.diagonals;
    const { kernel, order, stride } = this.lifted;
    const { weights } = this.scaling;
    const matrix = this.reflected.address;
    // Finding it may grow the memory, and a view taken before would be stale.
    const inverseGram = inverseLineGram(this.lifted, weights);
    this.inverseGram.values.set(inverseGram);
    kernel.findMultipliers(
      matrix,
      this.weights.address,
      this.inverseGram.address,
      OFF_FACE_SHIFT,
      this.multipliers.address,
      this.workspace.address,
    );
    kernel.restrictToFace(this.face.address, matrix, order, stride, OFF_FACE_SHIFT, this.workspace.address);
    const projected = this.projected.values;
    const reflected = this.reflected.values;
    this.diagonals = { fractions: new Float64Array(order), pressures: new Float64Array(order) };
    for (let index = 0; index < order; index++) {
      const entry = index * (stride + 1);
      this.diagonals.fractions[index] = Math.max(0, projected[entry]) * weights[index] ** 2;
      this.diagonals.pressures[index] =
        Math.max(FIRST_SHIFT, projected[entry] - reflected[entry]) / weights[index] ** 2;
    }
    return this.diagonals;
  }

  /** Undefined if the state is no ancestor's. */
  private startWarm(state: DnnState): Scaling | undefined {
    const { lifted, iterate, costs, weights } = this;
    const lineage = lineageOf(state, lifted);
    if (!lineage) return undefined;
    const scaling = restoreIterate(state, lineage, lifted, iterate);
    weights.values.set(scaling.weights);
    if (state.cuts.prices.length > 0) this.startCuts();
    this.triangles?.inherit(state.cuts, { iterate, weights, scale: scaling.scale });
    const surplus = this.pricing.inherit(state, lineage);
    if (!surplus) return scaling;
    lifted.setCosts(lifted.liftGroupCosts(surplus));
    lifted.kernel.scaleCosts(lifted.costs.address, costs.address, weights.address, 1 / scaling.scale);
    addMultiple(iterate.values, costs.values, -1);
    return scaling;
  }

  /** Starts from the mean of all solutions, with no slacks. */
  private startEven(scale: number): Scaling {
    const { order, stride } = this.lifted;
    writeFirstPrimal(this.lifted, this.iterate);
    return { weights: new Float32Array(stride).fill(1, 0, order), scale };
  }

  /** Starts from the mean of all solutions and a guess, and takes what that costs for the optimum. The rest of the costs are slacks. */
  private startCold(guess?: ArrayLike<number>): Scaling {
    const { lifted, iterate } = this;
    const { kernel, order, stride, costs, subproblem } = lifted;
    writeFirstPrimal(lifted, iterate, guess);
    this.pricing.startCold();
    lifted.resetCosts(this.pricing.charges());
    const unit = kernel.sumOfAbsolutes(costs.address, order * stride) / order ** 2 || 1;
    const value = valueAt(lifted, iterate) / unit;
    const slacksUnder = (weights: Float32Array): Floats => {
      this.applyScaling({ weights, scale: unit });
      this.costs.values[0] -= value;
      kernel.restrictToFace(this.face.address, this.costs.address, order, stride, 0, this.workspace.address);
      lifted.complete(this.costs);
      return this.costs;
    };
    const even = new Float32Array(stride).fill(1, 0, order);
    const weights = firstWeights(lifted, iterate, slacksUnder(even));
    const slacks = slacksUnder(weights);
    const ratio = (SPLITTING.firstScale * Math.max(normOf(lifted, slacks), 1e-3)) / subproblem.size;
    this.rescaling.values.set(weights.map((weight) => weight && 1 / weight));
    kernel.makeIterate(iterate.address, this.rescaling.address, slacks.address, 1 / ratio);
    iterate.values[0] -= value / ratio;
    return { weights, scale: unit * ratio };
  }
}
