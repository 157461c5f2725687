import { Dnn } from '../bounds/dnn.js';
import { GilmoreLawler, MAX_SEARCH_SIZE } from '../bounds/gilmore-lawler.js';
import { Lifted } from '../bounds/lifted.js';
import type { CostModel } from '../cost-model.js';
import { branchOnFractions, branchOnReducedCosts } from './branching.js';
import type { Visit } from './visit.js';

const T = (globalThis as any).T ?? {};
const stepUnits = (order: number): number => 0.03 + 2e-5 * order ** 2 + 4.5e-8 * order ** 3;

/** Decides how to bound each node: by the cheapest method that is likely to close it. */
export class Ladder {
  private readonly gilmoreLawler: GilmoreLawler;

  constructor(private readonly model: CostModel) {
    this.gilmoreLawler = new GilmoreLawler(model);
  }

  climb(visit: Visit): void {
    const progress = { steps: 0, last: -Infinity };
    while (!visit.hasEnded) {
      const before = visit.subproblem;
      visit.task.timed('glb', () => this.cheap(visit));
      if (!visit.hasEnded && before === visit.subproblem) visit.task.timed('dnn', () => this.dnn(visit, progress));
    }
    if (progress.steps > 0) T.dnnNodes = (T.dnnNodes ?? 0) + 1;
    T.its = (T.its ?? 0) + progress.steps;
    if (T.log && progress.steps) console.log(' '.repeat(visit.depth), 'its', progress.steps, 'N', visit.subproblem.cells.length, 'r', visit.subproblem.size, 'gap', (1 - visit.bound / visit.task.cutoff()) * 100, 'kids', visit.successors!.length);
  }

  private cheap(visit: Visit): void {
    const { task, subproblem } = visit;
    const result = this.gilmoreLawler.bound(subproblem);
    const ruledOut = visit.ruledOutBy(result);
    if (result.bound > visit.bound || ruledOut.length > 0) visit.adopt(result);
    if (visit.hasEnded) return;
    if (ruledOut.length > 0) return visit.eliminate(ruledOut);
    if (subproblem.size <= MAX_SEARCH_SIZE) {
      const limit = Math.max(2, (T.sigma ?? 50) * stepUnits(subproblem.cells.length));
      const estimate = this.gilmoreLawler.estimateSearch(task.cutoff(), limit);
      if (estimate < limit) {
        if (!visit.orbits.trivial && estimate > 3) visit.branch(branchOnReducedCosts(visit, result));
        else if (this.gilmoreLawler.search(subproblem, 4 * limit, task)) visit.closeSearched();
      }
    }
    task.spent += this.gilmoreLawler.effort.work + 0.1;
    if (!visit.hasEnded && subproblem.cells.length > 2100) visit.branch(branchOnReducedCosts(visit, result));
  }

  private dnn(visit: Visit, progress: { steps: number; last: number }): void {
    const { task } = visit;
    const lifted = new Lifted(this.model, visit.subproblem);
    const dnn = new Dnn(lifted, visit.warmStart);
    const every = T.every ?? 10;
    for (;;) {
      for (let step = 0; step < every; step++) dnn.step();
      progress.steps += every;
      task.spent += (every + 1) * stepUnits(lifted.order);
      const safe = dnn.safeBound();
      let result = safe.evaluate();
      if (T.pass && result.bound < task.cutoff()) {
        lifted.arena.doubles(lifted.reduced, lifted.order).fill(0);
        for (let pass = 0; pass < T.pass; pass++) lifted.kernel.ascend(lifted.costs, lifted.multipliers, lifted.reduced, lifted.duals);
        result = safe.evaluate();
      }
      visit.adopt(result);
      if (visit.hasEnded) return;
      const ruledOut = visit.ruledOutBy(result);
      const gap = task.cutoff() - result.bound;
      const isStalled = gap > (T.kappa ?? 5) * (result.bound - progress.last) && progress.steps >= (T.min ?? 20) && (visit.warmStart || progress.steps >= 40);
      if (T.log > 1) console.log('   ', progress.steps, lifted.order, dnn.rank, (gap / task.cutoff()) * 100, ruledOut.length);
      progress.last = result.bound;
      if (isStalled) {
        const branching = branchOnFractions(visit, dnn.fractions(), dnn.lineScores(T.kind ?? 1));
        const before = visit.subproblem;
        dnn.rebalance();
        visit.warmStart = dnn.state();
        if (ruledOut.length > 0) visit.eliminate(ruledOut);
        if (visit.hasEnded || before.size !== visit.subproblem.size) return;
        return visit.branch(branching);
      }
      dnn.rebalance();
      if (ruledOut.length > (T.elim ?? 0.03) * lifted.order) {
        visit.warmStart = dnn.state();
        return visit.eliminate(ruledOut);
      }
    }
  }
}
