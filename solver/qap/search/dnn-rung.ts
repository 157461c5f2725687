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
/** Before this, a cold start's bound says little, and discounts of the size of its gap derail the steps. */
const ROUNDS_TO_SETTLE = 4;
const DISCOUNTED_SHARE_OF_GAP = 0.8;
/** A discount far above the present reduced costs would overturn the fractional solution. */
const MOST_DISCOUNT_IN_REDUCED_COSTS = 3;
const UNUSED_FRACTION = 0.001;

/** A node branches if its last rise, repeated this often, would not close it. */
const ROUNDS_AHEAD = 5;
const ROUNDS_AHEAD_WITH_IDLE_WORKERS = 2;
const LEAST_WARM_ROUNDS = 2;
/** Idle workers wait for only a few rounds of a cold start, if each takes this many work units. */
const SLOW_ROUND_UNITS = 60;
const MOST_SLOW_ROUNDS = 3;
/** A keyboard's root often reaches any wider gap on its own, and branching would only repeat its work. */
const GAP_THAT_NEEDS_A_TREE = 1e-4;

/** Runs the doubly nonnegative relaxation on one node, which may shrink between calls. */
export class DnnRung {
  steps = 0;
  private rounds = 0;
  private lastBound = -Infinity;
  private startedWarm?: boolean;
  private discounts?: Float64Array;

  constructor(
    private readonly visit: Visit,
    private readonly heuristic: QapHeuristic,
  ) {}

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
      if (this.startedWarm || this.rounds >= ROUNDS_TO_SETTLE) this.discountUnused(fractions, result);
      dnn.rebalance(this.discounts);
      if (!willAct) continue;

      visit.warmStart = dnn.state();
      if (ruledOut.length > 0) visit.eliminate(ruledOut);
      if (visit.hasEnded || isStopped || !isStalled) return;
      const solution = {
        fractions: byPlacement(subproblem, fractions),
        pressures: byPlacement(subproblem, pressures),
      };
      return visit.branch(branchOnFractions(visit, solution));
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
  private discountUnused(fractions: Float64Array, result: NodeBound): void {
    const { task, subproblem, bound } = this.visit;
    const gap = task.cutoff() - Math.max(bound, result.bound);
    const ofUnused = result.placementBounds
      .filter((_, position) => fractions[position] < UNUSED_FRACTION)
      .sort();
    const medianReducedCost = ofUnused[ofUnused.length >> 1] - result.bound || 0;
    const discount = Math.min(
      DISCOUNTED_SHARE_OF_GAP * gap,
      MOST_DISCOUNT_IN_REDUCED_COSTS * medianReducedCost,
    );
    const discountOf = (fraction: number): number => discount * Math.max(0, 1 - fraction / UNUSED_FRACTION);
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

  /** Whether to give up on closing the node in one piece. */
  private hasStalled(bound: number): boolean {
    const { task, subproblem } = this.visit;
    const { idleWorkers, gap: requestedGap } = task.work;
    const gap = task.cutoff() - bound;
    const rise = bound - this.lastBound;
    this.lastBound = bound;
    this.rounds++;
    const isSlow = STEPS_PER_ROUND * dnnStepUnits(subproblem.cells.length) > SLOW_ROUND_UNITS;
    const isHurried = idleWorkers > 0 && requestedGap <= GAP_THAT_NEEDS_A_TREE;
    if (isHurried && !this.startedWarm && isSlow && this.rounds >= MOST_SLOW_ROUNDS) return true;
    const isOnCourse = (isHurried ? ROUNDS_AHEAD_WITH_IDLE_WORKERS : ROUNDS_AHEAD) * rise >= gap;
    return this.rounds >= (this.startedWarm ? LEAST_WARM_ROUNDS : ROUNDS_TO_SETTLE) && !isOnCourse;
  }
}
