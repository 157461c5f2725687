import { DUAL_ASCENT, SUBTREE_SEARCH } from '../../tuning.js';
import { startAscent } from '../bounds/dual-ascent.js';
import { fallbackNote, fits, pricedStepUnits, suitsDnn } from '../bounds/effort.js';
import { GilmoreLawler } from '../bounds/gilmore-lawler.js';
import { closeToHelp } from '../bounds/kernel.js';
import { Lifted } from '../bounds/lifted.js';
import { overallPrices } from '../bounds/pricing.js';
import type { CostModel } from '../cost-model.js';
import type { QapHeuristic } from '../heuristic/index.js';
import { SparseRung } from '../sparse/rung.js';
import { SpectralRung } from '../spectral/spectral-rung.js';
import { type NodeBound, rootOf } from '../subproblem.js';
import { branchOnReducedCosts } from './branching.js';
import { DnnRecord } from './dnn-record.js';
import { DnnRung } from './dnn-rung.js';
import { HeuristicShare } from './heuristic-share.js';
import { breakMirror } from './mirror.js';
import { refute } from './refutation.js';
import { splitSubtree } from './subtree-split.js';
import type { Visit } from './visit.js';

/** Which rungs a search may use. Only tests leave any out. */
export interface Rungs {
  readonly subtreeSearch: boolean;
  readonly dnn: boolean;
  readonly dualAscent: boolean;
  /** True forces it on every node. By default it takes those that it suits. */
  readonly sparse?: boolean;
  readonly spectral: boolean;
  /** True starts triangle cuts on every node of DNN. By default they wait until they would pay. */
  readonly cuts?: boolean;
}

/** Decides how to bound each node: by the cheapest method that is likely to close it. */
export class Ladder {
  private readonly gilmoreLawler: GilmoreLawler;
  readonly heuristicShare: HeuristicShare;
  private readonly sparse: SparseRung;
  private readonly spectral = new SpectralRung();
  private readonly dnnRecord = new DnnRecord();
  /** The last bound of the subproblem at hand that has reduced costs to branch on. */
  private latest!: NodeBound;

  constructor(
    private readonly model: CostModel,
    private readonly heuristic: QapHeuristic,
    private readonly rungs: Rungs = { subtreeSearch: true, dnn: true, dualAscent: true, spectral: true },
  ) {
    this.heuristicShare = new HeuristicShare(model, heuristic, () => this.sparse.use === 'always');
    this.gilmoreLawler = new GilmoreLawler(model);
    this.sparse = new SparseRung(model, heuristic, rungs.sparse);
  }

  /** Ends the visit. Whenever a rung shrinks the node, the cheaper ones get another try. */
  climb(visit: Visit): void {
    const { task } = visit;
    const { size } = visit.subproblem;
    const dnnRung = new DnnRung(visit, this.heuristic, this.heuristicShare, this.rungs.cuts);
    const rungs: (() => unknown)[] = [
      () => task.timed('glb', () => this.keepLimits(visit)),
      () => task.timed('glb', () => this.boundPlainly(visit)),
      () =>
        this.isBoundUseful(visit) &&
        this.sparse.wants(visit) &&
        task.timed('sparse', () => this.sparse.run(visit)),
      () => this.wantsSearch(visit) && task.timed('glb', () => this.trySearch(visit)),
      () => this.wantsSpectral(visit) && task.timed('spectral', () => this.boundSpectrally(visit)),
      () => this.noteFallback(visit),
      () => this.wantsDnn(visit) && this.leaveMirror(visit),
      () => this.wantsRefutation(visit) && task.timed('dnn', () => refute(visit)),
      () => this.wantsAscent(visit) && task.timed('rlt1-dual', () => this.ascend(visit)),
      () => this.wantsDnn(visit) && task.timed('dnn', () => dnnRung.run()),
      () => (task.shouldStop() ? visit.suspend() : visit.branch(branchOnReducedCosts(visit, this.latest))),
    ];
    for (let next = 0; !visit.hasEnded;) {
      const { subproblem } = visit;
      rungs[next]();
      this.dnnRecord.isWarmedUp ||= dnnRung.steps > 0;
      visit.closeIfCutOff();
      next = visit.subproblem === subproblem ? next + 1 : 0;
    }
    closeToHelp();
    if (dnnRung.steps > 0) this.dnnRecord.add(size, dnnRung.steps, visit.successors?.length === 0);
  }

  private wantsSearch({ subproblem }: Visit): boolean {
    return this.rungs.subtreeSearch && this.gilmoreLawler.canSearch(subproblem);
  }

  /** Whether a bound between Gilmore-Lawler and DNN is of use. */
  private wantsMiddleRung(visit: Visit): boolean {
    const { subproblem, warmStart } = visit;
    const isDnnSlowToStart = subproblem.cells.length >= DUAL_ASCENT.slowDnnOrder && !warmStart;
    return this.isBoundUseful(visit) && (isDnnSlowToStart || !this.wantsDnn(visit));
  }

  private wantsSpectral(visit: Visit): boolean {
    const { rungs, spectral } = this;
    return rungs.spectral && this.wantsMiddleRung(visit) && spectral.isOpenTo(visit, !this.wantsDnn(visit));
  }

  private wantsAscent(visit: Visit): boolean {
    const { subproblem } = visit;
    const fitsAscent = this.rungs.dualAscent && fits('rlt1-dual', this.model, subproblem);
    // It is weak on triples, and pays for every spare slot that DNN merges.
    const isOutclassed = (subproblem.openTriples || subproblem.spareRows.length > 1) && this.wantsDnn(visit);
    return (
      fitsAscent && !isOutclassed && this.wantsMiddleRung(visit) && !this.spectral.beatsAscentOn(subproblem)
    );
  }

  /** Minutes of steps on a node far below a root that has no such bound would prove nothing. */
  private fitsDnn({ model, subproblem, task }: Visit): boolean {
    if (!fits('dnn', model, subproblem, task.recorder !== undefined)) return false;
    return suitsDnn(model, subproblem) || fits('dnn', model, rootOf(model));
  }

  private wantsDnn(visit: Visit): boolean {
    return this.rungs.dnn && this.fitsDnn(visit) && this.isBoundUseful(visit);
  }

  private wantsRefutation(visit: Visit): boolean {
    return this.model.limits.length > 0 && !visit.task.hasIncumbent && this.wantsDnn(visit);
  }

  /** Without a cutoff no bound closes anything, and diving finds one soonest. */
  private isBoundUseful({ task }: Visit): boolean {
    return task.cutoff() < Infinity && !task.shouldStop();
  }

  private noteFallback(visit: Visit): void {
    if (!this.fitsDnn(visit)) visit.task.notes.add(fallbackNote('dnn'));
  }

  private keepLimits(visit: Visit): void {
    const { task, subproblem } = visit;
    const excesses = this.model.limits.map((_, limit) => {
      const excess = this.gilmoreLawler.boundLimit(subproblem, limit);
      task.spent += this.gilmoreLawler.effort.work + 1e-4 * subproblem.mask.length;
      return excess;
    });
    if (excesses.length > 0) visit.excludeBy(excesses);
  }

  private boundPlainly(visit: Visit): void {
    const { task, subproblem } = visit;
    this.latest = this.gilmoreLawler.bound(subproblem);
    task.spent += this.gilmoreLawler.effort.work + 0.05 + 1e-4 * subproblem.mask.length;
    const ruledOut = visit.ruledOutBy(this.latest);
    if (this.latest.bound > visit.bound || ruledOut.length > 0) visit.adopt(this.latest);
    if (!visit.hasEnded && ruledOut.length > 0) visit.eliminate(ruledOut);
  }

  private boundSpectrally(visit: Visit): void {
    this.latest = this.spectral.run(visit, this.latest);
  }

  /** Searches the whole subtree by Gilmore-Lawler, if that looks cheaper than the stronger bound. */
  private trySearch(visit: Visit): void {
    const { task, subproblem, orbits } = visit;
    const { gilmoreLawler, model } = this;
    const { leastUnits, mostUnits, overrun, splitSize, leastCopies } = SUBTREE_SEARCH;
    const byDnn = this.dnnRecord.unitsToClose(subproblem.size, pricedStepUnits(model, subproblem));
    const limit = Math.max(byDnn, leastUnits);
    // The kernel knows only twins, so its estimate counts the copies that splitting the node would save.
    const symmetries = orbits.countBeyondTwins(SUBTREE_SEARCH.mostSymmetries);
    const prices = overallPrices(visit.warmStart, model.limits.length);
    const workBefore = gilmoreLawler.effort.work;
    gilmoreLawler.prepareSearch(subproblem, prices, orbits);
    const isDive = !task.hasIncumbent;
    const estimate = isDive ? 0 : gilmoreLawler.estimateSearch(task.cutoff(), limit * symmetries);
    if (estimate < limit * symmetries) {
      const isLong = estimate > mostUnits && estimate < limit;
      const splitUnits = leastUnits * Math.max(1, subproblem.size / splitSize) ** 3;
      const split = (isLong || (symmetries > 1 && estimate > splitUnits)) && splitSubtree(visit, this.latest);
      if (split && (isLong || split.copies >= leastCopies)) visit.branch(split);
      else if (estimate < limit)
        this.search(visit, isDive ? leastUnits : Math.min(limit, mostUnits) + overrun * estimate, prices);
    }
    task.spent += Math.max(0, gilmoreLawler.effort.work - workBefore);
  }

  private search(visit: Visit, units: number, prices: readonly number[]): void {
    const { task, subproblem } = visit;
    const { gilmoreLawler } = this;
    const budget = { work: gilmoreLawler.effort.work + units, nodes: task.nodesLeft - 1 };
    const shouldStop = (): boolean => task.shouldStop() || visit.bound >= task.cutoff();
    const control = { cutoff: task.cutoff, offer: task.offerLeaf, shouldStop };
    if (gilmoreLawler.search(subproblem, budget, control)) visit.closeSearched(prices);
    const { nodes, pruned } = gilmoreLawler.effort;
    if (pruned > 0) task.count('pruned', pruned);
    if (nodes > pruned) task.count('branched', nodes - pruned);
  }

  private leaveMirror(visit: Visit): void {
    const branching = visit.isSymmetric && !visit.warmStart && breakMirror(visit);
    if (branching) visit.branch(branching);
  }

  private ascend(visit: Visit): void {
    const { task } = visit;
    if (visit.subproblem.cells.length >= DUAL_ASCENT.slowDnnOrder) task.askForHelp();
    const ascent = startAscent(new Lifted(visit.model, visit.subproblem), visit.toleranceAfter(visit.bound));
    for (let pass = 0; pass < DUAL_ASCENT.passes && !task.shouldStop(); pass++) ascent.pass();
    const result = ascent.evaluate();
    task.spent += ascent.units;
    if (result.bound > -Infinity) this.latest = result;
    const ruledOut = visit.ruledOutBy(result);
    visit.adopt(result, ascent.safe);
    if (!visit.hasEnded && ruledOut.length > 0) visit.eliminate(ruledOut);
  }
}
