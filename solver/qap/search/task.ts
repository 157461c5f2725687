import type { Expansion, NodeOutcome, SearchControl, Solution, TimedMethod, Work } from '../../problem.js';
import { createProofRecorder, type ProofRecorder } from '../certificate/recorder.js';
import { assignmentCost, isFeasible, type Qap } from '../instance.js';

/** The books of one call of `expand`: what it found, closed and spent. */
export class Task {
  readonly recorder?: ProofRecorder;
  readonly notes = new Set<string>();
  /** In work units. */
  spent = 0;
  /** The least bound of the task's other open nodes. */
  waitingBound = Infinity;
  private nodes = 0;
  private closedBound = Infinity;
  private best?: { solution: Solution; cost: number };
  private readonly nodesByOutcome: Partial<Record<NodeOutcome, number>> = {};
  private readonly secondsByMethod: Partial<Record<TimedMethod, number>> = {};

  constructor(
    private readonly qap: Qap,
    readonly work: Work,
    private readonly control: SearchControl,
  ) {
    if (work.certify && work.node) this.recorder = createProofRecorder(qap);
  }

  readonly cutoff = (): number => this.control.cutoff();
  readonly shouldStop = (): boolean => this.control.shouldStop();

  /** Passes a permutation on if it is feasible and the best so far. */
  readonly offer = (solution: Solution): void => {
    if (!isFeasible(this.qap, solution)) return;
    const cost = assignmentCost(this.qap, solution);
    if (cost >= (this.best?.cost ?? Infinity)) return;
    this.best = { solution, cost };
    this.control.reportSolution(solution);
  };

  get nodesLeft(): number {
    return (this.work.nodeLimit ?? Infinity) - this.nodes;
  }

  count(outcome: NodeOutcome, nodes = 1): void {
    if (nodes === 0) return;
    this.nodes += nodes;
    this.nodesByOutcome[outcome] = (this.nodesByOutcome[outcome] ?? 0) + nodes;
  }

  /** Notes that solutions which cost at least `bound` have been set aside. */
  closeAt(bound: number): void {
    this.closedBound = Math.min(this.closedBound, bound);
  }

  /** Tells the runtime of a better bound on the node being visited. */
  reportNodeBound(bound: number): void {
    this.control.reportBound(Math.min(bound, this.waitingBound, this.closedBound));
  }

  timed<Result>(method: TimedMethod, compute: () => Result): Result {
    const started = performance.now();
    const result = compute();
    this.secondsByMethod[method] = (this.secondsByMethod[method] ?? 0) + (performance.now() - started) / 1000;
    return result;
  }

  finish(rest: Pick<Expansion, 'open' | 'warmStarts'>): Expansion {
    const { nodes, nodesByOutcome, secondsByMethod } = this;
    return {
      ...rest,
      solutions: this.best ? [this.best.solution] : [],
      closedBound: this.closedBound,
      unbounded: false,
      statistics: { nodes, nodesByOutcome, secondsByMethod },
      work: this.spent,
      notes: [...this.notes],
      proof: this.recorder?.finish(),
    };
  }
}
