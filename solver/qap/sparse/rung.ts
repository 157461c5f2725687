import { createRandom } from '../../random.js';
import { suitsDnn } from '../bounds/effort.js';
import type { CostModel } from '../cost-model.js';
import type { QapHeuristic } from '../heuristic/index.js';
import type { Visit } from '../search/visit.js';
import { type NodeBound, rootOf } from '../subproblem.js';
import { SparseBrancher } from './branching.js';
import { fitsSparse, type SparseUse, sparseUseOf } from './choice.js';
import { dive } from './dive.js';
import { narrowed } from './narrow.js';
import { nextRivals } from './rivals.js';
import { runStage } from './stage.js';
import type { SparseState } from './state.js';
import { SPARSE_BRANCHING, SPARSE_CHOICE, SPARSE_DIVE, SPARSE_STAGES } from '../../tuning.js';
import { witnessOf } from './witness.js';

/** Runs the sparse relaxation on the nodes that it suits. */
export class SparseRung {
  private readonly brancher = new SparseBrancher();
  private knownUse?: SparseUse;
  /** The visit that the rung has left to the others. */
  private left?: Visit;
  /** The work that dives may still take. */
  private diveCredit = 0;
  private dives = 0;

  /** Only tests force it on or off. */
  constructor(
    private readonly model: CostModel,
    private readonly heuristic: QapHeuristic,
    private readonly isForced?: boolean,
  ) {}

  get use(): SparseUse {
    return (this.knownUse ??= sparseUseOf(this.model, rootOf(this.model)));
  }

  wants(visit: Visit): boolean {
    const { model, isForced } = this;
    const { subproblem } = visit;
    if (visit === this.left || isForced !== undefined) return visit !== this.left && isForced === true;
    if (visit.warmStart || this.use === 'never') return false;
    const isSmall = this.use === 'whileLarge' || subproblem.cells.length < SPARSE_CHOICE.handOverOrder;
    return !(isSmall && suitsDnn(model, subproblem)) && fitsSparse(model, subproblem);
  }

  /** Ends the visit, unless another rung should go on with it. */
  run(visit: Visit): void {
    const { model } = this;
    const { task } = visit;
    const { firstSteps, ahead, most } = SPARSE_STAGES;
    // Temperatures follow the multipliers' own gap, which may be wider than the node's.
    let reached = visit.bound;
    const least = visit.sparseStart ? 1 : SPARSE_STAGES.leastCold;
    for (let stages = 1; ; stages++) {
      const { subproblem, sparseStart: start, bound: before } = visit;
      const plan = {
        start,
        gap: task.cutoff() - reached,
        steps: start ? SPARSE_STAGES.steps : firstSteps,
        shouldStop: task.shouldStop,
      };
      const { ascent, units } = runStage(model, subproblem, plan);
      task.spent += units;
      this.diveCredit += SPARSE_DIVE.share * units;
      const { result, multipliers } = ascent.evaluate();
      reached = result.bound;
      const fractions = ascent.fractions();
      const state = ascent.state(nextRivals(ascent));
      visit.sparseStart = state;
      visit.adopt(result, { witness: () => witnessOf(ascent.graph, multipliers) });
      if (visit.hasEnded) return;
      if (task.work.heuristics && this.diveCredit > 0) this.lookForSolution(visit, result, state);
      visit.closeIfCutOff();
      const ruledOut = visit.ruledOutBy(result);
      if (!visit.hasEnded && ruledOut.length > 0) visit.eliminate(ruledOut);
      if (visit.hasEnded || task.shouldStop() || !this.wants(visit)) return;
      const isOnCourse = ahead * (visit.bound - before) >= visit.gapAbove(visit.bound);
      if (stages < most && (isOnCourse || stages < least)) continue;

      const promising = narrowed(model, subproblem, result, SPARSE_BRANCHING.trialChoices).map(
        (flag, placement) => flag & visit.subproblem.mask[placement],
      );
      const branching = this.brancher.choose(visit, {
        fractions,
        promising,
        start: { ...state, rivals: start?.rivals ?? [] },
        bound: reached,
      });
      if (branching) visit.branch(branching);
      else this.left = visit;
      return;
    }
  }

  /** Dives, and lets the heuristic complete and polish the outcome. */
  private lookForSolution({ task, subproblem }: Visit, result: NodeBound, start: SparseState): void {
    const { shouldStop, offer } = task;
    const seed = task.work.seed + this.dives++;
    const mask = narrowed(this.model, subproblem, result, SPARSE_DIVE.choices);
    const { slotOf, units } = dive(
      this.model,
      mask,
      { start, gap: task.cutoff() - result.bound, shouldStop },
      createRandom(seed),
    );
    const budget = SPARSE_DIVE.polishShare * units;
    this.heuristic.search({ seed, budget, start: slotOf, shouldStop, onImprovement: offer });
    task.spent += units + budget;
    this.diveCredit -= units + budget;
  }
}
