import type { Expansion, Solution, Work } from '../solver/problem.js';

export interface Task extends Omit<Work, 'warmStart'> {
  readonly id: string;
  readonly cutoff: number;
}

export interface Outcome extends Omit<Expansion, 'warmStarts'> {
  readonly taskId: string;
  readonly work: number;
}

/** News from a task that is still running. It may be lost at no harm. */
export interface Progress {
  readonly taskId: string;
  /** Holds for the task's whole subtree. */
  readonly bound?: number;
  readonly solution?: Solution;
  /** A guess at the share of the subtree's work that the task has done. */
  readonly doneShare?: number;
}

export class MalformedMessageError extends Error {
  override readonly name = 'MalformedMessageError';
}

/** The outcome of a task that was handed back before any work was done on it. */
export function untouchedOutcome(task: Task): Outcome {
  return {
    taskId: task.id,
    solutions: [],
    closedBound: Infinity,
    open: task.node ? [task.node] : [],
    unbounded: false,
    statistics: { nodes: 0, nodesByOutcome: {}, secondsByMethod: {} },
    notes: [],
    work: 0,
  };
}
