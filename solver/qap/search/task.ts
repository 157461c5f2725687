import type { Expansion, SearchControl, Solution, Work } from '../../problem.js';
import { Tally } from '../../tally.js';
import { createProofRecorder, type ProofRecorder } from '../certificate/recorder.js';
import { assignmentCost, isFeasible, type Qap } from '../instance.js';

/** The books of one call of `expand`: what it found, closed and spent. */
export class Task extends Tally {
  readonly recorder?: ProofRecorder;
  /** In work units. */
  spent = 0;
  /** The least bound of the task's other open nodes. */
  waitingBound = Infinity;
  private best?: { solution: Solution; cost: number };

  constructor(
    private readonly qap: Qap,
    readonly work: Work,
    control: SearchControl,
  ) {
    super(work, control);
    if (work.certify && work.node) this.recorder = createProofRecorder();
  }

  readonly cutoff = (): number => this.control.cutoff();

  /** Passes a permutation on if it is feasible and the best so far. */
  readonly offer = (solution: Solution): void => {
    if (!isFeasible(this.qap, solution)) return;
    const cost = assignmentCost(this.qap, solution);
    if (cost >= (this.best?.cost ?? Infinity)) return;
    this.best = { solution, cost };
    this.control.reportSolution(solution);
  };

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
