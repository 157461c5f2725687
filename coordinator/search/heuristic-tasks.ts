/** Heuristic work as a share of the work on nodes: always, and at most while heuristics still pay. */
const STEADY_SHARE = 0.02;
const EAGER_SHARE = 0.3;
const ID_PREFIX = 'h';

export interface HeuristicTotals {
  readonly tasks: number;
  /** Work units spent, with the budgets of tasks that are out. */
  readonly work: number;
  /** The work at the last time that a heuristic task improved the incumbent. */
  readonly workAtImprovement: number;
}

export function isHeuristicTask(taskId: string): boolean {
  return taskId.startsWith(ID_PREFIX);
}

/** The heuristic tasks that are out, and the account that decides when another is due. */
export class HeuristicTasks implements HeuristicTotals {
  tasks: number;
  work: number;
  workAtImprovement: number;
  private readonly budgets = new Map<string, number>();
  /** Tasks that only fill an idle worker's time, and have not been recalled. */
  private readonly fillers = new Set<string>();
  private readonly recalled = new Set<string>();

  constructor(totals: HeuristicTotals = { tasks: 0, work: 0, workAtImprovement: 0 }) {
    this.tasks = totals.tasks;
    this.work = totals.work;
    this.workAtImprovement = totals.workAtImprovement;
  }

  get out(): number {
    return this.budgets.size;
  }

  /** Whether a task of this budget should go ahead of a waiting node. */
  isDue(budget: number, nodeWork: number, hasIncumbent: boolean): boolean {
    const earned = hasIncumbent ? 3 * this.workAtImprovement : Infinity;
    return this.work + budget <= Math.max(STEADY_SHARE * nodeWork, Math.min(EAGER_SHARE * nodeWork, earned));
  }

  /** Returns the new task's id. */
  start(budget: number, isFiller: boolean): string {
    const id = `${ID_PREFIX}${++this.tasks}`;
    this.budgets.set(id, budget);
    if (isFiller) this.fillers.add(id);
    this.work += budget;
    return id;
  }

  /** False if the task was not out. */
  end(id: string, work: number): boolean {
    const budget = this.budgets.get(id);
    if (budget === undefined) return false;
    this.budgets.delete(id);
    this.fillers.delete(id);
    this.recalled.delete(id);
    this.work += work - budget;
    return true;
  }

  creditImprovement(): void {
    this.workAtImprovement = this.work;
  }

  /** Picks fillers to call back until only `room` tasks stay on their workers. */
  recall(room: number): string[] {
    const ids: string[] = [];
    for (const id of this.fillers) {
      if (this.out - this.recalled.size <= room) break;
      this.fillers.delete(id);
      this.recalled.add(id);
      ids.push(id);
    }
    return ids;
  }
}
