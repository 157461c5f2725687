import { invariant } from '../../invariant.js';
import type { NodeOutcome } from '../../problem.js';
import { FORECAST, WITNESS } from '../../tuning.js';
import type { DnnState } from '../bounds/dnn-state.js';
import type { ForestWitness, Image, Witness } from '../certificate/recorder.js';
import type { CostModel } from '../cost-model.js';
import { costRoundedDown, isFeasible } from '../instance.js';
import { allowedOn, isPropagated, type Line, type Mask, propagate } from '../mask.js';
import type { SparseState } from '../sparse/state.js';
import { allPlacements, createSubproblem, type NodeBound, type Subproblem } from '../subproblem.js';
import type { Orbits, SymmetryFinder } from '../symmetry.js';
import type { TaskBooks } from './task.js';

export interface MaskedNode {
  /** Propagated. */
  readonly mask: Mask;
  readonly bound: number;
  readonly depth: number;
  readonly warmStart?: DnnState;
  readonly sparseStart?: SparseState;
  readonly forecast?: number;
}

/** Each group of a line's placements becomes a child, and what is left of the line another. */
export interface Branching {
  readonly line: Line;
  /** One placement for each orbit: symmetry accounts for the others. */
  readonly groups: readonly (readonly number[])[];
}

/**
 * One node while it is being bounded. Every step that sets solutions aside goes through this class, which
 * keeps the task's books and the certificate in step. Which steps to take is for others to decide.
 */
export class Visit {
  subproblem: Subproblem;
  orbits: Orbits;
  bound: number;
  warmStart?: DnnState;
  sparseStart?: SparseState;
  /** Set once the visit has ended: the nodes that replace this one. */
  successors?: MaskedNode[];
  readonly depth: number;
  readonly forecast?: number;
  /** By position in the mask, from the last bound adopted. */
  private readonly placementBounds: Float64Array;

  constructor(
    readonly model: CostModel,
    private readonly symmetry: SymmetryFinder,
    readonly task: TaskBooks,
    node: MaskedNode,
  ) {
    this.bound = node.bound;
    this.depth = node.depth;
    this.forecast = node.forecast;
    this.warmStart = node.warmStart;
    this.sparseStart = node.sparseStart;
    invariant('a node is propagated', () => isPropagated(model.qap, node.mask));
    this.subproblem = createSubproblem(model, node.mask);
    this.orbits = symmetry.orbits(node.mask);
    this.placementBounds = new Float64Array(node.mask.length).fill(-Infinity);
    task.recorder?.begin(node.mask);
    if (this.subproblem.size === 0) this.closeSolved();
  }

  get hasEnded(): boolean {
    return this.successors !== undefined;
  }

  /** How much the node can spare of the bound that follows this one. */
  toleranceAfter(bound: number): number {
    const share = this.task.recorder ? WITNESS.recordedShareOfGap : WITNESS.toleratedShareOfGap;
    return share * this.gapAbove(bound);
  }

  /** What is left to prove after a bound. Without an incumbent, a guess at it. */
  gapAbove(bound: number): number {
    const { task, model } = this;
    return task.hasIncumbent
      ? task.cutoff() - Math.max(bound, this.bound)
      : WITNESS.guessedGap * model.magnitude;
  }

  /** Whether a symmetry is left besides the exchange of spare items. */
  get isSymmetric(): boolean {
    const { items, slots, spareRows } = this.subproblem;
    const { itemOrbit, slotOrbit } = this.orbits;
    const isMoved = (item: number, row: number): boolean =>
      itemOrbit[item] !== item && !spareRows.includes(row);
    return items.some(isMoved) || slots.some((slot) => slotOrbit[slot] !== slot);
  }

  /** Takes a bound of the current subproblem, Gilmore-Lawler unless it has a source. Closes the node if it can. */
  adopt({ bound, placementBounds }: NodeBound, source?: { witness(): Witness | ForestWitness }): void {
    // Such a bound proves nothing, and its witness may not be finite.
    if (bound === -Infinity) return;
    this.task.recorder?.bound(source?.witness());
    invariant('a bound is a number', () => ![bound, ...placementBounds].some(Number.isNaN));
    for (const { placement, position } of allPlacements(this.subproblem)) {
      this.placementBounds[placement] = placementBounds[position];
    }
    this.bound = Math.max(this.bound, bound);
    this.task.reportNodeBound(this.bound);
    this.closeIfCutOff();
  }

  closeIfCutOff(): void {
    if (this.hasEnded || this.bound < this.task.cutoff()) return;
    this.close(this.bound >= this.model.ceiling ? 'infeasible' : 'pruned');
  }

  /** The placements that a bound rules out. */
  ruledOutBy({ placementBounds }: NodeBound): number[] {
    const cutoff = this.task.cutoff();
    return this.wholeOrbits((position) => placementBounds[position] >= cutoff).map(
      ({ placement }) => placement,
    );
  }

  /** Removes placements that the last bound adopted rules out. */
  eliminate(placements: readonly number[]): void {
    invariant('only placements at the cutoff are eliminated', () =>
      placements.every((placement) => this.placementBounds[placement] >= this.task.cutoff()),
    );
    for (const placement of placements) this.task.close(this.placementBounds[placement]);
    this.task.recorder?.eliminate(placements);
    this.remove(placements, 'pruned');
  }

  /** Removes the placements that break a limit, given the Gilmore-Lawler bound of each limit's excess. */
  excludeBy(excesses: readonly NodeBound[]): void {
    // A checker has its own allowance, so leave it room.
    const limitBrokenAt = (position: number): number =>
      excesses.findIndex(
        ({ placementBounds }, limit) => placementBounds[position] > this.model.limits[limit].allowance,
      );
    const excluded = this.wholeOrbits((position) => limitBrokenAt(position) >= 0);
    if (excluded.length === 0) return;
    const placements = excluded.map(({ placement }) => placement);
    this.task.recorder?.exclude(
      placements,
      excluded.map(({ position }) => limitBrokenAt(position)),
    );
    this.remove(placements, 'infeasible');
  }

  /** The placements whose whole orbit passes a test, so that the mask stays symmetric without them. */
  private wholeOrbits(passes: (position: number) => boolean): { placement: number; position: number }[] {
    const all = allPlacements(this.subproblem);
    const hasFailed = new Uint8Array(this.placementBounds.length);
    for (const { placement, position } of all) if (!passes(position)) hasFailed[this.orbitOf(placement)] = 1;
    return all.filter(({ placement }) => !hasFailed[this.orbitOf(placement)]);
  }

  private remove(placements: readonly number[], outcomeIfEmpty: NodeOutcome): void {
    const mask = this.subproblem.mask.slice();
    for (const placement of placements) mask[placement] = 0;
    if (!propagate(this.model.qap, mask)) {
      this.bound = Infinity;
      return this.close(outcomeIfEmpty);
    }
    this.subproblem = createSubproblem(this.model, mask);
    this.orbits = this.symmetry.orbits(mask);
    if (this.subproblem.size === 0) this.closeSolved();
  }

  /** Ends after a search that left nothing below the cutoff. */
  closeSearched(prices: readonly number[]): void {
    const cutoff = this.task.cutoff();
    this.task.recorder?.exhaust(cutoff, prices);
    this.task.close(Math.max(cutoff, this.bound));
    this.task.count('solved');
    this.successors = [];
  }

  /** Ends with the node still open. */
  suspend(): void {
    this.task.recorder?.suspend();
    const { bound, depth, warmStart, sparseStart, forecast } = this;
    this.successors = [{ mask: this.subproblem.mask, bound, depth, warmStart, sparseStart, forecast }];
  }

  /** `forecasts` are for each group, and then for the rest. Without them, the children divide this node's. */
  branch({ line, groups }: Branching, forecasts?: readonly number[]): void {
    const { qap } = this.model;
    const { recorder } = this.task;
    const children: MaskedNode[] = [];
    const addChild = (mask: Mask, rank: number): void => {
      const forecast = this.forecastOfChild(forecasts?.[rank], groups.length + 1);
      const { bound, warmStart, sparseStart } = this;
      children.push({ mask, bound, depth: this.depth + 1, warmStart, sparseStart, forecast });
    };
    this.task.count('branched');
    this.successors = children;
    const rest = this.subproblem.mask.slice();
    let isRecordOpen = true;
    for (const [rank, group] of groups.entries()) {
      const choices = allowedOn(rest, qap.size, line);
      const kept = choices.filter((placement) => group.includes(placement));
      if (kept.length === 0 || kept.length === choices.length) continue;
      const child = rest.slice();
      for (const placement of choices) if (!group.includes(placement)) child[placement] = 0;
      if (propagate(qap, child)) addChild(child, rank);

      // Propagation treats symmetric placements alike, so the node's symmetries hold for `rest` too.
      const images = kept.flatMap((placement) => this.imagesOf(placement));
      if (!isRecordOpen) recorder?.begin(rest);
      recorder?.branch(kept, images);
      isRecordOpen = false;
      for (const placement of kept) {
        rest[placement] = 0;
        for (const { itemMap, slotMap } of images) {
          rest[itemMap[Math.floor(placement / qap.size)] * qap.size + slotMap[placement % qap.size]] = 0;
        }
      }
      if (!propagate(qap, rest)) return;
    }
    if (isRecordOpen) throw new Error('a branching must split its line');
    addChild(rest, groups.length);
  }

  private forecastOfChild(own: number | undefined, childCount: number): number | undefined {
    const { forecast } = this;
    const units = forecast ? Math.min(own ?? forecast / childCount, FORECAST.mostOfParent * forecast) : own;
    return units && Math.min(1e30, Math.max(1, units));
  }

  /** The same for placements that a symmetry exchanges. */
  orbitOf(placement: number): number {
    const { size } = this.model.qap;
    return (
      this.orbits.itemOrbit[Math.floor(placement / size)] * size + this.orbits.slotOrbit[placement % size]
    );
  }

  /** Symmetries that take a placement to each other member of its orbit. */
  private imagesOf(placement: number): Image[] {
    const { orbits } = this;
    if (orbits.trivial) return [];
    const { size } = this.model.qap;
    const item = Math.floor(placement / size);
    const slot = placement % size;
    const { items, slots } = this.subproblem;
    const itemMaps = [...items]
      .filter((other) => orbits.itemOrbit[other] === orbits.itemOrbit[item])
      .map((other) => orbits.itemMap(item, other));
    const slotMaps = [...slots]
      .filter((other) => orbits.slotOrbit[other] === orbits.slotOrbit[slot])
      .map((other) => orbits.slotMap(slot, other));
    return itemMaps
      .flatMap((itemMap) => slotMaps.map((slotMap) => ({ itemMap, slotMap })))
      .filter(({ itemMap, slotMap }) => itemMap[item] !== item || slotMap[slot] !== slot);
  }

  private closeSolved(): void {
    const { qap } = this.model;
    const solution = [...this.subproblem.slotOf];
    this.task.offer(solution);
    this.task.recorder?.bound();
    this.bound = isFeasible(qap, solution) ? costRoundedDown(qap, solution) : Infinity;
    this.close('solved');
  }

  private close(outcome: NodeOutcome): void {
    this.task.recorder?.close();
    this.task.close(this.bound);
    this.task.count(outcome);
    this.successors = [];
  }
}
