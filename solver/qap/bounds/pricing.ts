import type { Floats } from '../../kernels/arena.js';
import { LIMIT_PRICES, TRIPLE_PRICES } from '../../tuning.js';
import { isLinear, pricedCubic } from '../cost-model.js';
import { type GroupCosts, openTriplesOf } from '../open-triples.js';
import { limitRemainders } from '../subproblem.js';
import type { DnnState, Lineage } from './dnn-state.js';
import type { Charges, Lifted } from './lifted.js';
import { type LimitPricing, ProductPricing, SinglePricing } from './limit-pricing.js';
import type { ProposedPrices } from './safe-prices.js';
import { chargesOf } from './triple-prices.js';
import { TriplePricing } from './triple-pricing.js';

/**
 * The splitting as a further constraint sees it. The primal is the iterate's positive part. A constraint that
 * changes its prices by d takes what d costs from the iterate and adds it to the costs, both scaled. Only their triangles
 * are up to date, so one that reads whole rows completes the iterate first.
 */
export interface Splitting {
  readonly iterate: Floats;
  readonly costs: Floats;
  readonly weights: Floats;
  readonly scale: number;
  /** The primal's fixed entry at (0, 0). */
  readonly corner: number;
}

/** What each limit costs in all, where the state's relaxation is. They lead its prices. */
export const overallPrices = (state: DnnState | undefined, limitCount: number): number[] =>
  Array.from({ length: limitCount }, (_, limit) => state?.prices[limit] ?? 0).map((price) =>
    price > 0 && price < Infinity ? price : 0,
  );

/** Proposes the prices of a lifted problem's limits and open triples. They bear on speed only. */
export class Pricing {
  private readonly limits: LimitPricing[];
  private readonly triples?: TriplePricing;
  private stepsToWait = 0;

  constructor(private readonly lifted: Lifted) {
    const { model, subproblem } = lifted;
    if (subproblem.openTriples?.open.length) this.triples = new TriplePricing(lifted, subproblem.openTriples);
    this.limits = limitRemainders(model, subproblem).map((remainder, index) =>
      isLinear(model.limits[index])
        ? new ProductPricing(lifted, remainder)
        : new SinglePricing(lifted, model.limits[index], remainder, this.triples),
    );
  }

  startCold(): void {
    this.stepsToWait = LIMIT_PRICES.coldSteps;
    this.triples?.startCold();
  }

  /** Takes over an ancestor's prices. Returns by how much the costs now exceed what the ancestor charged. */
  inherit(state: DnnState, { sources, fixed }: Lineage): GroupCosts | undefined {
    const { model, subproblem } = this.lifted;
    const counts = model.limits.map((limit) => (isLinear(limit) ? state.placements.length + 1 : 1));
    if (state.prices.length < counts.reduce((sum, count) => sum + count + 1, 0)) return undefined;
    let next = counts.length;
    this.limits.forEach(({ prices }, limit) => {
      const inherited = state.prices.subarray(next, (next += counts[limit]));
      prices.set(prices.map((_, index) => inherited[sources[index]]));
      for (const source of fixed) prices[0] += inherited[source] ?? 0;
    });
    if (!this.triples || !subproblem.openTriples || !(state.prices[next] > 0)) return undefined;

    const mask = new Uint8Array(subproblem.mask.length);
    for (const placement of state.placements) mask[placement] = 1;
    const items = Int32Array.from(new Set(state.placements.map((placement) => placement / model.qap.size)));
    const ancestor = openTriplesOf(subproblem.openTriples.triples, mask, items);
    this.triples.temperature = state.prices[next];
    this.triples.weighLimits(this.ownPrices);
    return this.triples.inherit(
      ancestor,
      state.prices.subarray(next + 1),
      pricedCubic(model, this.ownPrices),
    );
  }

  /** For `inherit`. `fractions` are by index. */
  capture(fractions: Float64Array): Float32Array {
    const overall = this.limits.map(({ prices }) =>
      prices.reduce((sum, price, index) => sum + price * fractions[index]),
    );
    const parts = [overall, ...this.limits.map(({ prices }) => prices)];
    const ofTriples = this.triples ? [[this.triples.temperature], this.triples.packed()] : [];
    const captured = new Float32Array([...parts, ...ofTriples].reduce((sum, part) => sum + part.length, 0));
    let next = 0;
    for (const part of [...parts, ...ofTriples]) {
      captured.set(part, next);
      next += part.length;
    }
    return captured;
  }

  step(splitting: Splitting): void {
    this.triples?.step(splitting);
    if (this.stepsToWait-- > 0 || this.limits.length === 0) return;
    this.lifted.complete(splitting.iterate);
    for (const limit of this.limits) limit.step(splitting);
    this.triples?.weighLimits(this.ownPrices);
  }

  /** Smooths the triples as much as a bound with this gap can bear. Too cold, they cannot follow the primal. */
  cool(gap: number): void {
    if (!this.triples) return;
    const { heatInGaps, typicalChoices, leastChoices, leastHeat, firstHeat, cooling } = TRIPLE_PRICES;
    const { magnitude } = this.lifted.model;
    const { order, subproblem } = this.lifted;
    const heat = (heatInGaps * typicalChoices) / Math.max(leastChoices, order / subproblem.size);
    const wanted = Math.min(Math.max(heat * gap, leastHeat * magnitude), firstHeat * magnitude);
    this.triples.temperature = Math.max(wanted, cooling * this.triples.temperature);
  }

  /** What the steps work with. */
  charges(): Charges {
    const { openTriples } = this.lifted.subproblem;
    const triples = this.triples && openTriples && chargesOf(openTriples, this.triples.packed(), 1);
    return { limits: this.limits.map(({ prices }) => prices), triples };
  }

  /** What a safe bound should use. */
  proposal(): ProposedPrices {
    return { limits: this.limits.map(({ prices }) => prices), triples: this.triples?.released() };
  }

  private get ownPrices(): number[] {
    return this.limits.map(({ prices }) => prices[0]);
  }
}
