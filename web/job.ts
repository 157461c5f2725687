import type { KeyboardView } from '../keyboard/view.js';

export type JobStatus =
  | 'queued'
  | 'running'
  | 'failed'
  | 'optimal'
  | 'gap-reached'
  | 'limit'
  | 'interrupted'
  | 'infeasible'
  | 'unbounded';

/** A figure that may be unknown: absent, null and infinite all mean so. */
export type Figure = number | null | undefined;

/** Costs are as the user reads them: those of a maximiser are not negated. */
export interface JobSummary {
  readonly id: string;
  readonly name: string;
  readonly status: JobStatus;
  readonly objective?: Figure;
  readonly bound?: Figure;
  readonly gap?: Figure;
  readonly nodes: number;
  readonly seconds: number;
}

export interface HistoryPoint {
  readonly seconds: number;
  readonly objective?: Figure;
  readonly bound?: Figure;
}

/** All that the report and the live page show of a job. */
export interface JobView extends Omit<JobSummary, 'id'> {
  readonly maximise?: boolean;
  /** Where the cost is a time: the predicted speed, and the speed that no solution can exceed. */
  readonly wpm?: number;
  readonly wpmBound?: number;
  readonly history: readonly HistoryPoint[];
  readonly openNodes?: number;
  readonly keyboard?: KeyboardView;
  /** The 0-based slot of each item. */
  readonly assignment?: readonly number[];
  /** The solution of an integer program, by name. */
  readonly variables?: Readonly<Record<string, number>>;
  readonly notes?: readonly string[];
  /** Why a job failed. */
  readonly error?: string;
}

export interface WorkerSummary {
  readonly name: string;
  readonly threads: number;
  readonly busy: number;
}

export interface Overview {
  /** In the order to show them. */
  readonly jobs: readonly JobSummary[];
  readonly workers: readonly WorkerSummary[];
  /** Shown above everything else, such as that this coordinator is a standby. */
  readonly notice?: string;
  /** Nothing will change any more and the server is about to go, so the page stops asking. */
  readonly final?: boolean;
}

/** What the live page asks for about once a second. */
export interface LiveState extends Overview {
  readonly selected?: { readonly id: string; readonly job: JobView };
}

export function known(figure: Figure): figure is number {
  return Number.isFinite(figure);
}

export function isUnfinished({ status }: Pick<JobSummary, 'status'>): boolean {
  return status === 'queued' || status === 'running';
}
