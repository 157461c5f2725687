import type { Expansion, NodeOutcome, SearchControl, TimedMethod, Work } from './problem.js';

/** The books that every kind of searcher keeps for one task: what it counted, timed and closed. */
export class TaskTally {
  nodes = 0;
  closedBound = Infinity;
  readonly notes = new Set<string>();
  private readonly nodeLimit: number;
  private readonly nodesByOutcome: Partial<Record<NodeOutcome, number>> = {};
  private readonly secondsByMethod: Partial<Record<TimedMethod, number>> = {};
  private timedMs = 0;

  constructor(
    { nodeLimit = Infinity }: Work,
    protected readonly control: SearchControl,
  ) {
    this.nodeLimit = nodeLimit;
  }

  readonly shouldStop = (): boolean => this.control.shouldStop();

  get nodesLeft(): number {
    return this.nodeLimit - this.nodes;
  }

  /** Accounts for solutions, costing at least `bound`, that are left out from here on. */
  close(bound: number): void {
    this.closedBound = Math.min(this.closedBound, bound);
  }

  count(outcome: NodeOutcome, nodes = 1): void {
    this.nodes += nodes;
    this.nodesByOutcome[outcome] = (this.nodesByOutcome[outcome] ?? 0) + nodes;
  }

  /** A method that runs within another counts only for itself, and help for other threads counts for none. */
  timed<Result>(method: TimedMethod, run: () => Result): Result {
    const started = this.untimedMs();
    const result = run();
    const ownMs = this.untimedMs() - started;
    this.timedMs += ownMs;
    this.secondsByMethod[method] = (this.secondsByMethod[method] ?? 0) + Math.max(0, ownMs) / 1000;
    return result;
  }

  private untimedMs(): number {
    return performance.now() - this.timedMs - (this.control.helpedMs?.() ?? 0);
  }

  protected totals(): Pick<Expansion, 'closedBound' | 'statistics' | 'notes'> {
    const { closedBound, nodes, nodesByOutcome, secondsByMethod } = this;
    return { closedBound, statistics: { nodes, nodesByOutcome, secondsByMethod }, notes: [...this.notes] };
  }
}
