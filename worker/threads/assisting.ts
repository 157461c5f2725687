import type { Task } from '../../proto/search-messages.js';

/** Milliseconds of help for each work unit of the heuristic task that waits meanwhile. */
const HELP_PER_UNIT = 50;
/** After the heuristic has found a better solution, so many of its tasks have the thread to themselves. */
const TASKS_AFTER_SUCCESS = 2;

/** Divides an idle thread's time between the heuristic and the linear algebra of other threads. */
export class Assisting {
  private tasksToSkip = 0;
  /** Before that, nearly every task finds a better solution, and the root's set-up gains more from help. */
  private hasHelped = false;

  async before(task: Task, kernels: readonly WebAssembly.Memory[], shouldStop: () => boolean): Promise<void> {
    if (kernels.length === 0 || !task.incumbent || this.tasksToSkip-- > 0) return;
    this.hasHelped = true;
    const { assist } = await import('../../solver/assist.js');
    const endMs = performance.now() + HELP_PER_UNIT * task.budget;
    for (const memory of kernels) assist(memory, () => shouldStop() || performance.now() > endMs);
  }

  after(task: Task, hasImproved: boolean): void {
    if (this.hasHelped && !task.node && hasImproved) this.tasksToSkip = TASKS_AFTER_SUCCESS;
  }
}
