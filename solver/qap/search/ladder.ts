import { GilmoreLawler, MAX_SEARCH_SIZE } from '../bounds/gilmore-lawler.js';
import type { CostModel } from '../cost-model.js';
import { branchOnReducedCosts } from './branching.js';
import type { Visit } from './visit.js';

const SEARCH_UNITS = 100;

/** Decides how to bound each node: by the cheapest method that is likely to close it. */
export class Ladder {
  private readonly gilmoreLawler: GilmoreLawler;

  constructor(model: CostModel) {
    this.gilmoreLawler = new GilmoreLawler(model);
  }

  climb(visit: Visit): void {
    const { task, subproblem } = visit;
    const result = this.gilmoreLawler.bound(subproblem);
    visit.adopt(result);
    if (!visit.hasEnded && subproblem.size <= MAX_SEARCH_SIZE && visit.orbits.trivial) {
      const isCheap = this.gilmoreLawler.estimateSearch(task.cutoff(), SEARCH_UNITS) < SEARCH_UNITS;
      if (isCheap && this.gilmoreLawler.search(subproblem, 4 * SEARCH_UNITS, task)) visit.closeSearched();
    }
    task.spent += this.gilmoreLawler.effort.work + 0.1;
    if (!visit.hasEnded) visit.branch(branchOnReducedCosts(visit, result));
  }
}
