import { Dnn } from '../bounds/dnn.js';
import { DualAscent } from '../bounds/dual-ascent.js';
import { ascentPassUnits, dnnStepUnits, factorUnits } from '../bounds/effort.js';
import { Lifted } from '../bounds/lifted.js';
import type { SafeBound } from '../bounds/safe-bound.js';
import type { QapHeuristic } from '../heuristic/index.js';
import type { NodeBound } from '../subproblem.js';
import { branchOnFractions, byPlacement } from './branching.js';
import type { Visit } from './visit.js';

const STEPS_PER_ROUND = 8;
const POLISHING_PASSES = 2;
/** The share of the placements that must go for a smaller matrix to be worth setting up. */
const WORTH_ELIMINATING = 0.03;
/** Before this, a cold start's gap is so wide that discounts of its size derail the steps. */
const ROUNDS_TO_SETTLE = 4;
const DISCOUNTED_SHARE_OF_GAP = 0.8;
const UNUSED_FRACTION = 0.001;

/** When to give up on a node and how to split it. Idle workers make early, wide branching pay. */
const PATIENT = { roundsAhead: 5, coldRounds: 4, warmRounds: 2, restFraction: 0.3 };
const HASTY = { roundsAhead: 2, coldRounds: 3, warmRounds: 2, restFraction: 0.3 };

/** Runs the doubly nonnegative relaxation on one node, which may shrink between calls. */
export class DnnRung {
  steps = 0;
  private rounds = 0;
  private lastBound = -Infinity;
  private startedWarm?: boolean;
  private discounts?: Float64Array;
  private readonly policy: typeof PATIENT;

  constructor(
    private readonly visit: Visit,
    private readonly heuristic: QapHeuristic,
  ) {
    this.policy = visit.task.work.idleWorkers > 0 ? HASTY : PATIENT;
  }

  /** Returns once the visit has ended or its subproblem has shrunk. */
  run(): void {
    const { visit } = this;
    const { task, subproblem } = visit;
    const dnn = new Dnn(new Lifted(visit.model, subproblem), visit.warmStart, this.discounts);
    this.startedWarm ??= dnn.isWarm;
    for (;;) {
      this.takeSteps(dnn);
      const { fractions, pressures } = dnn.fractionalSolution();
      if (task.work.heuristics) this.roundOff(fractions, dnnStepUnits(dnn.lifted.order) / 8);
      const safe = dnn.safeBound(visit.tolerance);
      const result = this.polish(safe);
      const ruledOut = visit.ruledOutBy(result);
      const isStalled = this.hasStalled(result.bound);
      const isStopped = task.shouldStop();
      const willAct = isStalled || isStopped || ruledOut.length > WORTH_ELIMINATING * dnn.lifted.order;
      // A certificate has to store every bound that is adopted.
      if (willAct || !task.recorder) visit.adopt(result, safe);
      if (visit.hasEnded) return;
      if (this.startedWarm || this.rounds >= ROUNDS_TO_SETTLE) this.discountUnused(fractions);
      dnn.rebalance(this.discounts);
      if (!willAct) continue;

      visit.warmStart = dnn.state();
      if (ruledOut.length > 0) visit.eliminate(ruledOut);
      if (visit.hasEnded || isStopped || !isStalled) return;
      const solution = {
        fractions: byPlacement(subproblem, fractions),
        pressures: byPlacement(subproblem, pressures),
      };
      return visit.branch(branchOnFractions(visit, solution, this.policy.restFraction));
    }
  }

  private takeSteps(dnn: Dnn): void {
    const { task } = this.visit;
    let steps = 0;
    do {
      dnn.step();
      task.spent += dnnStepUnits(dnn.lifted.order);
      this.steps++;
    } while (++steps < STEPS_PER_ROUND && !task.shouldStop());
  }

  /**
   * Left alone, the dual gives an unused placement just enough reduced cost to stay unused. Making it cheaper
   * by about the gap forces the dual to find that much more, which is what rules it out.
   */
  private discountUnused(fractions: Float64Array): void {
    const { task, subproblem, bound } = this.visit;
    const gap = task.cutoff() - Math.max(bound, this.lastBound);
    const discountOf = (fraction: number): number =>
      DISCOUNTED_SHARE_OF_GAP * gap * Math.max(0, 1 - fraction / UNUSED_FRACTION);
    this.discounts = byPlacement(subproblem, fractions.map(discountOf));
  }

  /** Starts the heuristic from each item's most likely slot. */
  private roundOff(fractions: Float64Array, budget: number): void {
    const { task, subproblem, model } = this.visit;
    const { size } = model.qap;
    const start = subproblem.slotOf.slice();
    const likeliest = new Float64Array(size);
    subproblem.placements.forEach((placement, position) => {
      const item = Math.floor(placement / size);
      if (!(fractions[position] > likeliest[item])) return;
      likeliest[item] = fractions[position];
      start[item] = placement % size;
    });
    const { shouldStop, offer } = task;
    this.heuristic.search({
      seed: task.work.seed + this.rounds,
      budget,
      start,
      shouldStop,
      onImprovement: offer,
    });
    task.spent += budget;
  }

  private polish(safe: SafeBound): NodeBound {
    const { task } = this.visit;
    const { order, subproblem } = safe.lifted;
    task.spent += factorUnits(order) + ascentPassUnits(order, subproblem.size);
    const first = safe.evaluate();
    if (first.bound >= task.cutoff() || first.bound === -Infinity) return first;
    const ascent = new DualAscent(safe);
    for (let pass = 0; pass < POLISHING_PASSES; pass++) ascent.pass();
    const polished = ascent.evaluate();
    task.spent += ascent.units;
    return polished;
  }

  /** Whether the bound rises too slowly to reach the cutoff within a few more rounds. */
  private hasStalled(bound: number): boolean {
    const rise = bound - this.lastBound;
    this.lastBound = bound;
    const isOnCourse = this.policy.roundsAhead * rise >= this.visit.task.cutoff() - bound;
    const leastRounds = this.startedWarm ? this.policy.warmRounds : this.policy.coldRounds;
    return ++this.rounds >= leastRounds && !isOnCourse;
  }
}
