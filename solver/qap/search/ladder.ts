import { DualAscent } from '../bounds/dual-ascent.js';
import { dnnStepUnits, fallbackNote, fits, MAX_DNN_ORDER } from '../bounds/effort.js';
import { GilmoreLawler, MAX_SEARCH_SIZE } from '../bounds/gilmore-lawler.js';
import { Lifted } from '../bounds/lifted.js';
import { SafeBound } from '../bounds/safe-bound.js';
import type { CostModel } from '../cost-model.js';
import type { QapHeuristic } from '../heuristic/index.js';
import type { NodeBound } from '../subproblem.js';
import { branchOnReducedCosts } from './branching.js';
import { DnnRecord } from './dnn-record.js';
import { DnnRung } from './dnn-rung.js';
import type { Visit } from './visit.js';

/** Which rungs a search may use. Only tests leave any out. */
export interface Rungs {
  readonly subtreeSearch: boolean;
  readonly dnn: boolean;
  readonly dualAscent: boolean;
}

const LEAST_SEARCH_UNITS = 2;
const MOST_SEARCH_UNITS = 2000;
/** How far a search may overrun before its estimate counts as wrong. */
const SEARCH_OVERRUN = 4;
const ASCENT_PASSES = 30;
/** From this order on, dual ascent gives a fair bound seconds before the relaxation's first one. */
const SLOW_DNN_ORDER = 1200;

/** Decides how to bound each node: by the cheapest method that is likely to close it. */
export class Ladder {
  private readonly gilmoreLawler: GilmoreLawler;
  private readonly dnnRecord = new DnnRecord();

  constructor(
    model: CostModel,
    private readonly heuristic: QapHeuristic,
    private readonly rungs: Rungs = { subtreeSearch: true, dnn: true, dualAscent: true },
  ) {
    this.gilmoreLawler = new GilmoreLawler(model);
  }

  /** Ends the visit. Whenever a rung shrinks the node, the cheaper ones get another try. */
  climb(visit: Visit): void {
    const { task } = visit;
    const { size } = visit.subproblem;
    const dnnRung = new DnnRung(visit, this.heuristic);
    while (!visit.hasEnded) {
      const { subproblem } = visit;
      const hasMoved = (): boolean => visit.hasEnded || visit.subproblem !== subproblem;
      let result = task.timed('glb', () => this.tryGilmoreLawler(visit));
      visit.closeIfCutOff();
      if (hasMoved()) continue;

      // Without a cutoff no bound closes anything, and diving finds one soonest.
      const isBoundUseful = task.cutoff() < Infinity && !task.shouldStop();
      const usesDnn = this.rungs.dnn && fits('dnn', subproblem);
      const usesAscent = this.rungs.dualAscent && fits('rlt1-dual', subproblem);
      const isDnnSlowToStart = subproblem.cells.length >= SLOW_DNN_ORDER && !visit.warmStart;
      if (!fits('dnn', subproblem)) task.notes.add(fallbackNote('dnn', usesAscent ? 'rlt1-dual' : 'glb'));
      if (isBoundUseful && usesAscent && (!usesDnn || isDnnSlowToStart)) {
        result = task.timed('rlt1-dual', () => this.ascend(visit));
        if (hasMoved()) continue;
      }

      if (task.shouldStop()) visit.suspend();
      else if (isBoundUseful && usesDnn) task.timed('dnn', () => dnnRung.run());
      else visit.branch(branchOnReducedCosts(visit, result));
    }
    if (dnnRung.steps > 0) this.dnnRecord.add(size, dnnRung.steps, visit.successors?.length === 0);
  }

  private tryGilmoreLawler(visit: Visit): NodeBound {
    const { task, subproblem } = visit;
    const result = this.gilmoreLawler.bound(subproblem);
    const ruledOut = visit.ruledOutBy(result);
    if (result.bound > visit.bound || ruledOut.length > 0) visit.adopt(result);
    if (!visit.hasEnded && ruledOut.length > 0) visit.eliminate(ruledOut);
    else if (!visit.hasEnded && this.rungs.subtreeSearch && subproblem.size <= MAX_SEARCH_SIZE) {
      this.trySubtreeSearch(visit, result);
    }
    task.spent += this.gilmoreLawler.effort.work + 0.05 + 1e-4 * subproblem.mask.length;
    return result;
  }

  /** Searches the whole subtree by Gilmore-Lawler, if that looks cheaper than the stronger bound. */
  private trySubtreeSearch(visit: Visit, result: NodeBound): void {
    const { task, subproblem } = visit;
    const { gilmoreLawler } = this;
    const stepUnits = dnnStepUnits(Math.min(subproblem.cells.length, MAX_DNN_ORDER));
    const limit = Math.min(
      Math.max(this.dnnRecord.unitsToClose(subproblem.size, stepUnits), LEAST_SEARCH_UNITS),
      MOST_SEARCH_UNITS,
    );
    const isDive = task.cutoff() === Infinity;
    const estimate = isDive ? 0 : gilmoreLawler.estimateSearch(task.cutoff(), limit);
    if (estimate >= limit) return;
    // The subtree search knows nothing of symmetry, so use that up first.
    if (!visit.orbits.trivial && estimate > LEAST_SEARCH_UNITS)
      return visit.branch(branchOnReducedCosts(visit, result));

    const work = gilmoreLawler.effort.work + (isDive ? LEAST_SEARCH_UNITS : SEARCH_OVERRUN * limit);
    const shouldStop = (): boolean => task.shouldStop() || visit.bound >= task.cutoff();
    const control = { cutoff: task.cutoff, offer: task.offer, shouldStop };
    if (gilmoreLawler.search(subproblem, { work, nodes: task.nodesLeft - 1 }, control)) visit.closeSearched();
    const { nodes, pruned } = gilmoreLawler.effort;
    if (pruned > 0) task.count('pruned', pruned);
    if (nodes > pruned) task.count('branched', nodes - pruned);
  }

  private ascend(visit: Visit): NodeBound {
    const { task } = visit;
    const safe = new SafeBound(new Lifted(visit.model, visit.subproblem), visit.tolerance);
    safe.evaluate();
    const ascent = new DualAscent(safe);
    for (let pass = 0; pass < ASCENT_PASSES && !task.shouldStop(); pass++) ascent.pass();
    const result = ascent.evaluate();
    task.spent += ascent.units;
    const ruledOut = visit.ruledOutBy(result);
    visit.adopt(result, safe);
    if (!visit.hasEnded && ruledOut.length > 0) visit.eliminate(ruledOut);
    return result;
  }
}
