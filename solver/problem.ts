/** What the runtime knows of a problem. Every problem minimises; a maximiser negates its costs. */
export interface Problem {
  /** Any two costs differ by a whole multiple of this, exactly. 0 if nothing of the kind is known. */
  readonly granularity: number;
  /** Whether heuristic tasks are of any use. */
  readonly hasHeuristic: boolean;
  /** Each root covers the whole problem. Several roots are rival searches, and the best bound counts. */
  roots(): SearchNode[];
  /** The cost of a solution, or undefined if it is malformed or infeasible. Takes untrusted values. */
  evaluate(solution: Solution): number | undefined;
  /** Loads what a compute thread needs. The coordinator never calls it. */
  createSearcher(): Promise<Searcher>;
}

/** The slot of each item, or the value of each variable. */
export type Solution = readonly number[];

export interface SearchNode {
  /** The decisions that define the subtree, in the problem's own encoding. */
  readonly state: Uint8Array;
  /** No solution in the subtree costs less. May be -Infinity. */
  readonly bound: number;
  readonly depth: number;
  /** Names the warm start that would speed this node up. Siblings often share one. */
  readonly warmStartKey?: string;
  /** A guess at the work units that the subtree will take, from 1 to 1e30. Only estimates depend on it. */
  readonly forecast?: number;
}

/** A cache entry: the search is as right without it. The key is 1 to 64 characters of [0-9a-z-]. */
export interface WarmStart {
  readonly key: string;
  /** A searcher keeps no hold on the bytes that it returns. */
  readonly data: Uint8Array;
}

export interface Work {
  /** The subtree to search. A heuristic task has none, and only looks for solutions. */
  readonly node?: SearchNode;
  /** In work units, which a searcher counts rather than times; one is roughly a millisecond. */
  readonly budget: number;
  /** The most nodes to bound. */
  readonly nodeLimit?: number;
  /** An unsigned 32-bit integer. */
  readonly seed: number;
  readonly incumbent?: Solution;
  /** The relative gap that the user asked for, for `cutoffFor`. */
  readonly gap: number;
  /** False turns off all heuristics, so that tests see the tree search alone. */
  readonly heuristics: boolean;
  /** How many workers had nothing to bound at dispatch. Above 0, branching early pays. */
  readonly idleWorkers: number;
  /** Asks for `Expansion.proof`. */
  readonly certify: boolean;
  readonly warmStart?: Uint8Array;
}

/** A running search's line to the outside. `cutoff` and `shouldStop` are cheap enough for inner loops. */
export interface SearchControl {
  /** A subtree whose bound is at or above this is closed. Infinity without an incumbent; never rises. */
  cutoff(): number;
  /** Once true, the searcher returns within a fraction of a second, with its unfinished nodes open. */
  shouldStop(): boolean;
  /** No solution in the task's whole subtree costs less than this. */
  reportBound(bound: number): void;
  /** Passes a solution on at once; `cutoff` reflects it on return. List it in the expansion too. */
  reportSolution(solution: Solution): void;
  /** A guess at the share of its subtree's work that the task has done, for a root that takes long. */
  reportDoneShare?(share: number): void;
  /** Names the memory of a kernel whose work idle threads could share: see assist.ts. */
  askForHelp?(memory: WebAssembly.Memory): void;
  /** How long `shouldStop` has held this thread up so far, to help others. */
  helpedMs?(): number;
}

export interface SearchStatistics {
  /** Nodes bounded. */
  readonly nodes: number;
  readonly nodesByOutcome: Readonly<Partial<Record<NodeOutcome, number>>>;
  readonly secondsByMethod: Readonly<Partial<Record<TimedMethod, number>>>;
}

export const NODE_OUTCOMES = ['pruned', 'branched', 'infeasible', 'solved'] as const;
export type NodeOutcome = (typeof NODE_OUTCOMES)[number];
export const TIMED_METHODS = ['glb', 'spectral', 'rlt1-dual', 'dnn', 'sparse', 'lp', 'heuristic'] as const;
export type TimedMethod = (typeof TIMED_METHODS)[number];

/** Every solution of the task's subtree lies in an open node or costs at least `closedBound`. */
export interface Expansion {
  readonly solutions: readonly Solution[];
  /** The least bound of all that was closed; Infinity if that holds no solution. */
  readonly closedBound: number;
  /** The unfinished part. A task that was stopped may return its own node, with a better bound. */
  readonly open: readonly SearchNode[];
  /** True when costs are proven to have no lower limit. */
  readonly unbounded: boolean;
  readonly statistics: SearchStatistics;
  /** The work units spent, which may overrun the budget. */
  readonly work?: number;
  readonly warmStarts: readonly WarmStart[];
  /** Things to tell the user once, such as a fall back to a weaker bound. */
  readonly notes: readonly string[];
  /** A piece of the certificate, up to tens of megabytes. Accepted pieces are kept in order. */
  readonly proof?: Uint8Array;
}

/** Runs on a compute thread and blocks it. What it keeps between calls affects speed only. */
export interface Searcher {
  expand(work: Work, control: SearchControl): Expansion;
  dispose(): void;
}
