import type {
  Expansion,
  NodeOutcome,
  SearchControl,
  SearchNode,
  Solution,
  TimedMethod,
  Work,
} from '../problem.js';

export interface Found {
  readonly solution: Solution;
  readonly cost: number;
}

/** What one task has found, closed and spent. */
export class Ledger {
  work = 0;
  nodes = 0;
  closedBound = Infinity;
  unbounded = false;
  /** The best solution known: the task's incumbent, until a better one is found. */
  best?: Found;
  readonly notes = new Set<string>();
  private hasImproved = false;
  private readonly nodesByOutcome: Partial<Record<NodeOutcome, number>> = {};
  private readonly secondsByMethod: Partial<Record<TimedMethod, number>> = {};

  constructor(
    readonly task: Work,
    private readonly control: SearchControl,
    evaluate: (solution: Solution) => number | undefined,
  ) {
    const solution = task.incumbent;
    const cost = solution && evaluate(solution);
    if (solution && cost !== undefined) this.best = { solution, cost };
  }

  readonly shouldStop = (): boolean => this.control.shouldStop();

  get cutoff(): number {
    return this.control.cutoff();
  }

  get nodesLeft(): number {
    return (this.task.nodeLimit ?? Infinity) - this.nodes;
  }

  offer(found: Found | undefined): void {
    if (!found || found.cost >= (this.best?.cost ?? Infinity)) return;
    this.best = found;
    this.hasImproved = true;
    this.control.reportSolution(found.solution);
  }

  /** Accounts for a part of the subtree that is left out from here on. */
  close(bound: number): void {
    this.closedBound = Math.min(this.closedBound, bound);
  }

  /** Reports the task's bound, given the least over all that is still open. */
  reportOpenBound(bound: number): void {
    const least = Math.min(bound, this.closedBound);
    if (Number.isFinite(least)) this.control.reportBound(least);
  }

  count(outcome: NodeOutcome, nodes = 1): void {
    this.nodes += nodes;
    this.nodesByOutcome[outcome] = (this.nodesByOutcome[outcome] ?? 0) + nodes;
  }

  timed<Result>(method: TimedMethod, run: () => Result): Result {
    const started = performance.now();
    const result = run();
    this.secondsByMethod[method] = (this.secondsByMethod[method] ?? 0) + (performance.now() - started) / 1000;
    return result;
  }

  /** For a side search, whose bounds say nothing of this task. Its solutions and its work count. */
  aside(search: (ledger: Ledger) => void): void {
    const control: SearchControl = {
      cutoff: () => this.cutoff,
      shouldStop: this.shouldStop,
      reportBound() {},
      reportSolution: () => this.offer(side.best),
    };
    const side: Ledger = new Ledger({ ...this.task, nodeLimit: undefined }, control, () => this.best?.cost);
    side.best = this.best;
    this.timed('heuristic', () => search(side));
    this.work += side.work;
  }

  finish(open: readonly SearchNode[]): Expansion {
    const { nodes, nodesByOutcome, secondsByMethod } = this;
    return {
      solutions: this.hasImproved && this.best ? [this.best.solution] : [],
      closedBound: this.closedBound,
      open,
      unbounded: this.unbounded,
      statistics: { nodes, nodesByOutcome, secondsByMethod },
      warmStarts: [],
      notes: [...this.notes],
      work: this.work,
    };
  }
}
