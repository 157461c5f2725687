import {
  DNN_PACE,
  DNN_ROUNDS,
  ELIMINATION,
  FORECAST,
  HEURISTIC_SHARE,
  TRIANGLE_PRICES,
} from '../../tuning.js';
import { Dnn } from '../bounds/dnn.js';
import type { DnnState } from '../bounds/dnn-state.js';
import { DualAscent } from '../bounds/dual-ascent.js';
import { ascentPassUnits, factorUnits, pricedStepUnits, sweepUnits } from '../bounds/effort.js';
import { Lifted } from '../bounds/lifted.js';
import { evaluateAndProbe } from '../bounds/probing.js';
import type { SafeBound } from '../bounds/safe-bound.js';
import type { QapHeuristic } from '../heuristic/index.js';
import type { NodeBound } from '../subproblem.js';
import {
  branchOnFractions,
  byPlacement,
  type FractionalBranching,
  type FractionalSolution,
} from './branching.js';
import { discountUnused } from './discounts.js';
import { type Course, DnnPace, type Reading } from './dnn-pace.js';
import { forecastChildren, forecastRest, type Prospect } from './forecast.js';
import type { HeuristicShare } from './heuristic-share.js';
import type { Visit } from './visit.js';

/** What a round of steps ends with. */
interface Round {
  readonly safe: SafeBound;
  /** The safe bound, before probing and after. */
  readonly plain: NodeBound;
  readonly probed: NodeBound;
  /** By position in the subproblem. */
  readonly fractions: Float64Array;
  readonly solution: FractionalSolution;
  readonly course: Course;
}

/** Runs the doubly nonnegative relaxation on one node, which may shrink between calls. */
export class DnnRung {
  /** The steps so far, each counted by its cost against the first. */
  steps = 0;
  private lastBound = -Infinity;
  private pace?: DnnPace;
  private stepUnits = 0;
  private firstStepUnits?: number;
  private discounts?: Float64Array;
  /** No other node can have it before this visit ends. */
  private ownState?: DnnState;
  private lastRounding?: Int32Array;

  constructor(
    private readonly visit: Visit,
    private readonly heuristic: QapHeuristic,
    private readonly heuristicShare: HeuristicShare,
    private readonly forcesCuts = false,
  ) {}

  /** Returns once the visit has ended or its subproblem has shrunk. */
  run(): void {
    const { visit } = this;
    const { task, subproblem } = visit;
    this.stepUnits = pricedStepUnits(visit.model, subproblem);
    if (this.wantsHelp) task.askForHelp();
    const dnn = new Dnn(new Lifted(visit.model, subproblem), visit.warmStart, this.discounts, task.incumbent);
    if (this.forcesCuts) dnn.startCuts();
    const pace = (this.pace ??= new DnnPace(dnn.isWarm, visit.depth === 0));
    const mustLeave = (): boolean => task.shouldStop() && this.isSlow;
    do {
      this.takeRound(dnn, pace);
      if (this.wantsHelp) task.askForHelp();
      if (mustLeave()) break;
      const hasChanged = this.actOn(this.endRound(dnn, pace), dnn, pace);
      // After the bound, which a stop in the heuristic's long turn would otherwise lose.
      if (!visit.hasEnded) this.heuristicShare.catchUp(task);
      if (hasChanged) return;
    } while (!mustLeave());
    this.keepState(dnn);
  }

  /** Takes a bound after the last step, and decides the node's course. */
  private endRound(dnn: Dnn, pace: DnnPace): Round {
    const { visit } = this;
    const { task, subproblem } = visit;
    const { fractions, pressures } = dnn.fractionalSolution();
    const solution = {
      fractions: byPlacement(subproblem, fractions),
      pressures: byPlacement(subproblem, pressures),
    };
    let chosen: FractionalBranching | undefined;
    const branching = (): FractionalBranching => (chosen ??= branchOnFractions(visit, solution));
    if (task.work.heuristics) this.roundOff(fractions, task.work.seed + pace.rounds);
    const safe = dnn.safeBound(visit.toleranceAfter(this.lastBound));
    const { plain, probed } = this.polish(safe);
    this.lastBound = probed.bound;
    let course = pace.judge(this.readingOf(dnn, probed, () => branching().gain));
    if ((course === 'branch' || !pace.isWarm) && this.wantsCuts(dnn, probed) && dnn.startCuts()) {
      pace.extend();
      course = 'continue';
    }
    // Until it branches, a root is all that an estimate could go by. A cold start's Lagrangian is far too low.
    const canForesee = task.hasIncumbent && (pace.isPastColdStart || dnn.estimate === undefined);
    if (!visit.forecast && canForesee && task.spent > FORECAST.leastReportedUnits)
      task.reportRest(forecastRest(this.prospectOf(dnn, probed), branching()));
    return { safe, plain, probed, fractions, solution, course };
  }

  /** False if the node stays as it is, for another round. */
  private actOn(
    { safe, plain, probed, fractions, solution, course }: Round,
    dnn: Dnn,
    pace: DnnPace,
  ): boolean {
    const { visit } = this;
    const { task } = visit;
    const ruledOut = visit.ruledOutBy(probed);
    const worthwhileShare = task.recorder ? ELIMINATION.recordedShare : ELIMINATION.worthwhileShare;
    const isStopped = task.shouldStop();
    const willAct = course === 'branch' || isStopped || ruledOut.length > worthwhileShare * dnn.lifted.order;
    const isAdopted = willAct || this.isWorthAdopting(probed);
    if (isAdopted) visit.adopt(probed, safe);
    if (visit.hasEnded) return true;
    if (pace.isDeep) this.discounts = undefined;
    else if (pace.isNear && pace.isPastColdStart) this.discounts = discountUnused(visit, fractions, plain);
    dnn.pricing.cool(task.hasIncumbent ? task.cutoff() - probed.bound : visit.gapAbove(probed.bound));
    dnn.rebalance(this.discounts, course === 'close');
    // A stop may not wait for a slow step, and many large witnesses would overfill a frame: hand each one in.
    const handsIn = isAdopted && this.isSlow && task.recorder !== undefined && pace.isPastColdStart;
    if (!willAct && !handsIn) return false;

    this.keepState(dnn);
    if (ruledOut.length > 0) visit.eliminate(ruledOut);
    if (course === 'branch' && !isStopped && !visit.hasEnded) {
      const branching = branchOnFractions(visit, solution);
      visit.branch(branching, forecastChildren(this.prospectOf(dnn, probed), branching));
    }
    if (handsIn && !visit.hasEnded) visit.suspend();
    return true;
  }

  private keepState(dnn: Dnn): void {
    this.visit.warmStart = this.ownState = dnn.state(this.ownState);
  }

  private get areSolutionsRare(): boolean {
    const { triples, limits } = this.visit.model;
    return triples !== undefined || limits.length > 0;
  }

  /** Where a good solution is hard to find, idle threads had better look for one at first. */
  private get wantsHelp(): boolean {
    const { task, subproblem, warmStart } = this.visit;
    const isCold = !(this.pace?.isWarm ?? warmStart);
    const isEarly = !task.hasIncumbent || task.spent < HEURISTIC_SHARE.undisturbedUnits;
    const needsSolution = isCold && isEarly && !this.isSlow && this.areSolutionsRare;
    return subproblem.cells.length >= DNN_ROUNDS.leastSharedOrder && !needsSolution;
  }

  private get isSlow(): boolean {
    return this.stepUnits > DNN_ROUNDS.slowStepUnits;
  }

  /** A certificate has to store every bound that is adopted, but a slow node may be stopped with no time for one. */
  private isWorthAdopting({ bound }: NodeBound): boolean {
    const { task, bound: adopted } = this.visit;
    return (
      !task.recorder || (this.isSlow && bound - adopted > DNN_ROUNDS.recordedRise * (task.cutoff() - adopted))
    );
  }

  private readingOf(dnn: Dnn, result: NodeBound, branchingGain: () => number): Reading {
    const { idleWorkers, gap: requestedGap } = this.visit.task.work;
    const { gap, finalGap = 0 } = this.gapsOf(dnn, result);
    return {
      gap,
      finalGap,
      noise: dnn.noise,
      isLarge: this.isSlow || (dnn.hasCuts && this.stepUnits > DNN_PACE.largeStepUnits),
      isSlow: this.isSlow,
      branchingGain,
      isHurried:
        idleWorkers > dnn.lifted.kernel.assistantCount() && requestedGap <= DNN_PACE.gapThatNeedsATree,
    };
  }

  private prospectOf(dnn: Dnn, result: NodeBound): Prospect {
    const { model, subproblem } = this.visit;
    return {
      ...this.gapsOf(dnn, result),
      stepUnits: pricedStepUnits(model, subproblem),
      size: subproblem.size,
    };
  }

  private gapsOf({ estimate }: Dnn, { bound }: NodeBound): Pick<Prospect, 'gap' | 'finalGap'> {
    const cutoff = this.visit.task.cutoff();
    return { gap: cutoff - bound, finalGap: estimate === undefined ? undefined : cutoff - estimate };
  }

  /** Cuts pay where the relaxation itself falls short, and not where its bound only needs more steps. */
  private wantsCuts(dnn: Dnn, { bound }: NodeBound): boolean {
    const { task } = this.visit;
    if (dnn.estimate === undefined) return false;
    const lag = dnn.estimate - bound;
    return task.hasIncumbent && task.cutoff() - dnn.estimate > TRIANGLE_PRICES.leastGapInLags * lag;
  }

  /** A bound early in a cold start is worthless, and far from a proof a few will do. */
  private takeRound(dnn: Dnn, { isDeep, rounds }: DnnPace): void {
    const { visit } = this;
    const isFirstCold = rounds === 0 && !dnn.isWarm;
    const { coldRuns, slowRuns, deepRuns } = DNN_ROUNDS;
    const runs = this.isSlow ? (isDeep || isFirstCold ? deepRuns : slowRuns) : isFirstCold ? coldRuns : 1;
    this.takeSteps(dnn);
    for (let run = 1; run < runs && !visit.task.shouldStop(); run++) {
      dnn.pricing.cool(visit.gapAbove(this.lastBound));
      dnn.rebalance(this.discounts);
      this.takeSteps(dnn);
    }
  }

  private takeSteps(dnn: Dnn): void {
    const { task } = this.visit;
    const count = this.visit.subproblem.openTriples ? DNN_ROUNDS.stepsWithTriples : DNN_ROUNDS.steps;
    let steps = 0;
    do {
      dnn.step(steps < count - 1);
      task.spent += this.stepUnits;
      this.steps += this.stepUnits / (this.firstStepUnits ??= this.stepUnits);
    } while (++steps < count && !task.shouldStop());
  }

  /** Starts the heuristic from each item's most likely slot. */
  private roundOff(fractions: Float64Array, seed: number): void {
    const { task, subproblem, model } = this.visit;
    // Beyond its first runs the heuristic only goes on searching, which idle workers do anyway.
    const isSearchedBeside = task.work.idleWorkers > 0 && !this.areSolutionsRare;
    const budget =
      this.stepUnits * (isSearchedBeside ? DNN_ROUNDS.briefRoundingShare : DNN_ROUNDS.roundingShare);
    const { size } = model.qap;
    const start = subproblem.slotOf.slice();
    const likeliest = new Float64Array(size);
    subproblem.placements.forEach((placement, position) => {
      const item = Math.floor(placement / size);
      if (!(fractions[position] > likeliest[item])) return;
      likeliest[item] = fractions[position];
      start[item] = placement % size;
    });
    const moved = start.filter((slot, item) => slot !== this.lastRounding?.[item]).length;
    if (moved < DNN_ROUNDS.leastMovedItems && !this.areSolutionsRare) return;
    this.lastRounding = start;
    const { shouldStop, offer } = task;
    this.heuristic.search({ seed, budget, start, shouldStop, onImprovement: offer });
    task.spent += budget;
  }

  private polish(safe: SafeBound): { plain: NodeBound; probed: NodeBound } {
    const { task } = this.visit;
    const { order, subproblem } = safe.lifted;
    task.spent += factorUnits(order) + 4 * sweepUnits(subproblem) + ascentPassUnits(order, subproblem.size);
    const first = safe.evaluate();
    if (first.bound >= task.cutoff() || first.bound === -Infinity) return { plain: first, probed: first };
    const ascent = new DualAscent(safe);
    for (let pass = 0; pass < DNN_ROUNDS.polishingPasses; pass++) ascent.pass();
    task.spent += ascent.units + 2 * ascentPassUnits(order, subproblem.size);
    if (!task.recorder) return evaluateAndProbe(safe, task.cutoff(), task.cutoff() - first.bound);
    const plain = safe.evaluate();
    return { plain, probed: plain };
  }
}
