import { SUBTREE_SEARCH } from '../../tuning.js';
import { type CostFunction, type CostModel, pricedCosts } from '../cost-model.js';
import { limitRemainders, type NodeBound, remainderOf, type Subproblem } from '../subproblem.js';
import type { Twins } from '../symmetry.js';
import { MAX_SHEETS, Sheets } from './sheets.js';

const FINISHED = 0;
const FOUND_SOLUTION = 2;
const KERNEL_WORK_PER_UNIT = 1e6;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export interface SubtreeControl {
  cutoff(): number;
  shouldStop(): boolean;
  /** Takes a permutation that may keep the limits and be below the cutoff. */
  offer(solution: number[]): void;
}

/** The Gilmore-Lawler bound, and a depth-first search on it for subtrees that are cheap. */
export class GilmoreLawler {
  private readonly sheets: Sheets;
  /** What the search holds below the cutoff, and then what it holds below 0. */
  private objectives: CostFunction[] = [];
  private limits: CostFunction[] = [];

  constructor(private readonly model: CostModel) {
    this.sheets = new Sheets(model);
  }

  /** Work units, nodes and pruned nodes since the last bound. */
  get effort(): { work: number; nodes: number; pruned: number } {
    const { kernel } = this.sheets;
    const work = kernel.workDone() / KERNEL_WORK_PER_UNIT;
    return { work, nodes: kernel.nodesBounded(), pruned: kernel.nodesPruned() };
  }

  canSearch(subproblem: Subproblem): boolean {
    return this.sheets.canSearch(subproblem);
  }

  bound(subproblem: Subproblem): NodeBound {
    const { model } = this;
    const { bound, placementBounds } = this.sheets.begin(model, subproblem, subproblem);
    return { bound: Math.max(bound, model.floor), placementBounds };
  }

  /** Bounds a limit's excess. */
  boundLimit(subproblem: Subproblem, limit: number): NodeBound {
    const { model } = this;
    return this.sheets.begin(model.limits[limit], limitRemainders(model, subproblem)[limit], subproblem);
  }

  /** Sets up a search of the subproblem last given to `bound`. The limits' prices guide it. */
  prepareSearch(subproblem: Subproblem, prices: readonly number[], twins?: Twins): void {
    const { model, sheets } = this;
    this.objectives = [model];
    if (prices.some(Boolean)) {
      const priced = pricedCosts(model, prices);
      this.objectives = [priced, model];
      sheets.begin(priced, remainderOf(priced, subproblem), subproblem);
      sheets.add(model, subproblem, subproblem);
    }
    sheets.setTwins(subproblem, twins);
    // Any further limits are only checked at the leaves.
    this.limits = model.limits.slice(0, MAX_SHEETS - this.objectives.length);
    this.limits.forEach((limit, index) =>
      sheets.add(limit, limitRemainders(model, subproblem)[index], subproblem),
    );
  }

  /** The work units that `search` would take. Gives up far above `limit`. */
  estimateSearch(cutoff: number, limit: number): number {
    const maxProbes = Math.min(200, Math.max(4, Math.ceil(limit)));
    let total = 0;
    let probes = 0;
    this.setCeilings(cutoff);
    while (probes < maxProbes) {
      total += this.sheets.kernel.probe((++probes * GOLDEN_RATIO) % 1) / KERNEL_WORK_PER_UNIT;
      // No further probes could bring the mean back below the limit.
      if (total > limit * maxProbes) break;
      if (probes >= 8 && total < (limit * probes) / 10) break;
    }
    return total / probes;
  }

  /** True if every solution below the cutoff has been offered, or one that differs only by exchanges of twins. */
  search(subproblem: Subproblem, budget: { work: number; nodes: number }, control: SubtreeControl): boolean {
    const { kernel, solution } = this.sheets;
    solution.values.set(subproblem.slotOf);
    this.setCeilings(control.cutoff());
    kernel.beginSearch();
    while (this.effort.work < budget.work && this.effort.nodes < budget.nodes && !control.shouldStop()) {
      const sliceEnd = kernel.workDone() + SUBTREE_SEARCH.sliceUnits * KERNEL_WORK_PER_UNIT;
      this.setCeilings(control.cutoff());
      const status = kernel.continueSearch(sliceEnd, budget.nodes, solution.address);
      if (status === FINISHED) return true;
      if (status === FOUND_SOLUTION) control.offer([...solution.values]);
    }
    return false;
  }

  private setCeilings(cutoff: number): void {
    const { objectives, limits, sheets } = this;
    objectives.forEach(({ allowance }, sheet) => sheets.kernel.setCeiling(sheet, cutoff + allowance));
    limits.forEach(({ allowance }, index) => {
      // An excess of exactly 0 keeps the limit.
      sheets.kernel.setCeiling(objectives.length + index, allowance + Number.MIN_VALUE);
    });
  }
}
