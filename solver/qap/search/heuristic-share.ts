import { HEURISTIC_SHARE } from '../../tuning.js';
import { suitsDnn } from '../bounds/effort.js';
import type { CostModel } from '../cost-model.js';
import type { QapHeuristic } from '../heuristic/index.js';
import { flowCountOf } from '../heuristic/landscape.js';
import { rootOf } from '../subproblem.js';
import type { TaskBooks } from './task.js';

/** Gives the heuristic its share of a thread's tasks. */
export class HeuristicShare {
  private lastStart?: string;
  private units = 0;
  /** How much of the task's work has had its share. */
  private readonly settled = new WeakMap<TaskBooks, number>();

  constructor(
    private readonly model: CostModel,
    private readonly heuristic: QapHeuristic,
    private readonly isSparse: () => boolean,
  ) {}

  run(task: TaskBooks, budget: number): void {
    const { seed, incumbent } = task.work;
    // A start abandons the heuristic's run in progress, so each incumbent is passed once.
    const start = incumbent?.join() === this.lastStart ? undefined : incumbent;
    this.lastStart = incumbent?.join();
    this.units += budget;
    const options = { seed, budget, start, shouldStop: task.shouldStop, onImprovement: task.offer };
    task.timed('heuristic', () => this.heuristic.search(options));
    task.spent += budget;
  }

  /** The root's own run: enough for a good first cutoff at each size. */
  runFirst(task: TaskBooks): void {
    const { size, cubic, limits } = this.model.qap;
    const { mostFirstUnits, withTriples, withLimits, forest, leastSharedSize } = HEURISTIC_SHARE;
    const factor = (cubic ? withTriples : 1) * (limits?.length ? withLimits : 1);
    const isLikeForest = flowCountOf(this.model.qap) <= forest.mostFlowsPerItem * size;
    const wanted = (size / 11) ** 4 * factor * (isLikeForest ? forest.factor : 1);
    const units = Math.min(wanted, (factor > 1 ? 2 : 1) * mostFirstUnits);
    const hasCompany = factor === 1 && size >= leastSharedSize && task.work.idleWorkers > 0;
    // DNN starts from this task's own best solution, so others do better to compile its kernel meanwhile.
    const isDnnNext = hasCompany && !isLikeForest && this.isRootForDnn;
    if (isDnnNext) task.callHelpers();
    this.run(task, hasCompany && !isDnnNext ? units / 2 : units);
  }

  private get isRootForDnn(): boolean {
    return suitsDnn(this.model, rootOf(this.model)) && !this.isSparse();
  }

  /** Where no proof is near, a better solution narrows the gap more than a better bound does. */
  catchUp(task: TaskBooks): void {
    if (!task.work.heuristics || task.shouldStop()) return;
    if (suitsDnn(this.model, rootOf(this.model)) || this.isSparse()) return;
    const { outOfReach, outOfReachLater, outOfReachUnits } = HEURISTIC_SHARE;
    const unsettled = task.spent - (this.settled.get(task) ?? 0);
    // One round of a large node can cost more than the whole of the early share.
    const early = Math.min(outOfReach * unsettled, outOfReachUnits - this.units);
    this.run(task, Math.max(early, outOfReachLater * unsettled));
    this.settled.set(task, task.spent);
  }
}
