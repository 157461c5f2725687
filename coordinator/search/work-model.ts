import type { Outcome } from '../../proto/search-messages.js';
import { ForecastRecord } from './forecast-record.js';
import { type Observation, type Place, type Sampled, sum, workIn } from './subtree-costs.js';

/** For a search that was resumed, and so has no first branching to go by. */
const LEAST_TASKS = 3;
const MOST_TASKS = 512;
/** Of a list's first so many nodes all are sampled, and so many again each time that its length doubles. */
const NODES_PER_STRATUM = { children: 64, open: 1024 };
/** The first branching counts as a task like this, and for less as its share of the work shrinks. */
const PRIOR = { shareOfWork: 0.86, weight: 0.67, fading: 0.4 };

interface FinishedTask extends Place {
  readonly work: number;
  readonly nodes: number;
  /** Of all tasks up to this one. */
  readonly workSoFar: number;
  readonly children: readonly Sampled[];
}

/** The front of a heap has the lowest bounds, and so the largest subtrees. It is sampled most densely. */
function sampleOf(nodes: readonly Place[], perStratum: number): Sampled[] {
  const sample: Sampled[] = [];
  for (let index = 0, stride = 1; index < nodes.length; index += stride) {
    if (index >= 2 * stride * perStratum) stride *= 2;
    const { bound, depth, forecast } = nodes[index];
    sample.push({ bound, depth, forecast, weight: Math.min(stride, nodes.length - index) });
  }
  return sample;
}

/** Keeps a sample of a tree's finished tasks, to estimate the work that its open nodes hold. */
export class WorkModel {
  /** Those that were running when the work passed a multiple of `spacing`, so the dear ones are all there. */
  private tasks: FinishedTask[] = [];
  private spacing = 2 ** -10;
  private firstBranching?: FinishedTask;
  private work = 0;
  private readonly forecasts = new ForecastRecord();

  /** `wasAlone` tells that the tree had no other open node. */
  observe(
    { bound, depth, forecast }: Place,
    outcome: Outcome,
    children: readonly Place[],
    wasAlone: boolean,
  ): void {
    const { work, statistics } = outcome;
    if (forecast && work > 0)
      this.forecasts.observe(
        forecast,
        work,
        sum(children, (child) => child.forecast ?? 0),
      );
    const workSoFar = (this.work += work);
    if (!this.isSampled({ work, workSoFar })) return;
    const sample = sampleOf(children, NODES_PER_STRATUM.children);
    const task = { bound, depth, work, workSoFar, nodes: Math.max(1, statistics.nodes), children: sample };
    // Above the first branching, bounds come from weaker methods and say nothing of the cost.
    if (wasAlone && this.tasks.length === 0) this.firstBranching = children.length > 1 ? task : undefined;
    else if (bound > -Infinity) this.tasks.push(task);
    while (this.tasks.length > MOST_TASKS) {
      this.spacing *= 2;
      this.tasks = this.tasks.filter((kept) => this.isSampled(kept));
    }
  }

  /** Undefined while the tasks so far show no end. The open nodes come in any number of heaps. */
  remainingWork(cutoff: number, ...heaps: (readonly Place[])[]): number | undefined {
    if (cutoff === Infinity) return undefined;
    const open = heaps.flatMap((nodes) => sampleOf(nodes, NODES_PER_STRATUM.open));
    const foreseen = this.forecasts.correction * sum(open, ({ weight, forecast = 0 }) => weight * forecast);
    const others = open.filter(({ forecast }) => !forecast);
    const rest = foreseen > 0 && others.length === 0 ? 0 : this.workByBounds(others, cutoff);
    return rest === undefined ? undefined : foreseen + rest;
  }

  /** For nodes that have no forecast. */
  private workByBounds(open: readonly Sampled[], cutoff: number): number | undefined {
    const prior = this.prior(cutoff);
    const tasks = this.tasks
      .filter(({ bound }) => bound < cutoff)
      .map((task) => this.weigh(task, Math.max(1, this.spacing / task.work)));
    if (!prior && tasks.length < LEAST_TASKS) return undefined;
    return workIn(open, prior ? [prior, ...tasks] : tasks, cutoff);
  }

  /** Until more is known, the hardest child of the first branching is taken to cost about what its parent did. */
  private prior(cutoff: number): Observation | undefined {
    const task = this.firstBranching;
    const depth = Math.min(...(task?.children ?? []).map((child) => child.depth));
    const bound = Math.min(...(task?.children ?? []).map((child) => child.bound));
    if (!task || !(bound > -Infinity && bound < cutoff)) return undefined;
    const work = PRIOR.shareOfWork * task.work;
    const weight = PRIOR.weight * (task.workSoFar / this.work) ** PRIOR.fading;
    return this.weigh({ ...task, bound, depth, work, children: [] }, weight);
  }

  private weigh(task: FinishedTask, weight: number): Observation {
    return { ...task, weight, recency: Math.exp(task.workSoFar / this.work) };
  }

  private isSampled({ work, workSoFar }: Pick<FinishedTask, 'work' | 'workSoFar'>): boolean {
    return Math.floor(workSoFar / this.spacing) > Math.floor((workSoFar - work) / this.spacing);
  }
}
