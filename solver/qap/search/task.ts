import type { Expansion, SearchControl, Solution, Work } from '../../problem.js';
import { TaskTally } from '../../tally.js';
import { openToHelp, ownMemory } from '../bounds/kernel.js';
import { createProofRecorder, type ProofRecorder } from '../certificate/recorder.js';
import type { CostModel } from '../cost-model.js';
import { assignmentCost, costRoundedDown, isFeasible } from '../instance.js';

/** The books of one call of `expand`: what it found, closed and spent. */
export class TaskBooks extends TaskTally {
  readonly recorder?: ProofRecorder;
  /** In work units. */
  spent = 0;
  /** The least bound of the task's other open nodes. */
  waitingBound = Infinity;
  private best?: { solution: Solution; cost: number };

  constructor(
    private readonly model: CostModel,
    readonly work: Work,
    control: SearchControl,
  ) {
    super(work, control);
    if (work.certify && work.node) this.recorder = createProofRecorder();
  }

  /** The best solution that this task knows of. */
  get incumbent(): Solution | undefined {
    const { incumbent } = this.work;
    const isOwnBetter =
      this.best && (!incumbent || this.best.cost < assignmentCost(this.model.qap, incumbent));
    return isOwnBetter ? this.best?.solution : incumbent;
  }

  get hasIncumbent(): boolean {
    return this.control.cutoff() < Infinity;
  }

  /** Limits may be impossible to keep, so with them a node closes at the ceiling even if no solution is known. */
  readonly cutoff = (): number =>
    this.model.limits.length > 0
      ? Math.min(this.control.cutoff(), this.model.ceiling)
      : this.control.cutoff();

  override close(bound: number): void {
    super.close(bound >= this.model.ceiling && this.model.limits.length > 0 ? Infinity : bound);
  }

  /** Passes a permutation on if it is feasible and the best so far. */
  readonly offer = (solution: Solution): void => {
    if (!isFeasible(this.model.qap, solution)) return;
    const cost = assignmentCost(this.model.qap, solution);
    if (cost >= (this.best?.cost ?? Infinity)) return;
    this.best = { solution, cost };
    this.control.reportSolution(solution);
  };

  /** Offers a leaf of a subtree search, and accounts for it if the cutoff does not fall to its exact cost. */
  readonly offerLeaf = (solution: Solution): void => {
    const { qap, allowance } = this.model;
    if (!isFeasible(qap, solution)) return;
    this.offer(solution);
    if (assignmentCost(qap, solution) - allowance < this.cutoff()) this.close(costRoundedDown(qap, solution));
  };

  /** Tells idle threads that help will soon be wanted, so that they get ready. */
  callHelpers(): void {
    this.control.askForHelp?.(ownMemory());
  }

  askForHelp(): void {
    this.callHelpers();
    openToHelp();
  }

  /** Tells the runtime how far the task is, if so many units are still to come. */
  reportRest(units: number): void {
    this.control.reportDoneShare?.(this.spent / (this.spent + units));
  }

  /** Tells the runtime of a better bound on the node being visited. */
  reportNodeBound(bound: number): void {
    this.control.reportBound(Math.min(bound, this.waitingBound, this.closedBound));
  }

  finish(rest: Pick<Expansion, 'open' | 'warmStarts'>): Expansion {
    return {
      ...rest,
      solutions: this.best ? [this.best.solution] : [],
      ...this.totals(),
      unbounded: false,
      work: this.spent,
      proof: this.recorder?.finish(),
    };
  }
}
