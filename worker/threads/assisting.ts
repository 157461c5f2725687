import type { Outcome, Task } from '../../proto/search-messages.js';
import type { Assistant } from '../../solver/assist.js';

/** The most milliseconds of help for each work unit of a heuristic task. What is left of it then runs undisturbed. */
const HELP_PER_UNIT = 50;
/** After the heuristic has found a better solution, so many of its tasks have the thread to themselves. */
const TASKS_AFTER_SUCCESS = 2;

/** Lends an idle thread to the linear algebra of others. Its heuristic task runs in their pauses. */
export class Assisting {
  /** Over all tasks. */
  helpedMs = 0;
  private assistants: Assistant[] = [];
  private endMs = 0;
  private tasksToSkip = 0;
  /** Until its first such task has ended, it starts from poor solutions, and a better one says nothing. */
  private hasHelped = false;

  constructor(private readonly isStopped: () => boolean) {}

  async begin(task: Task, kernels: readonly WebAssembly.Memory[]): Promise<void> {
    if (kernels.length === 0 || !task.incumbent || this.tasksToSkip-- > 0) return;
    const { Assistant } = await import('../../solver/assist.js');
    this.assistants = kernels.map((memory) => new Assistant(memory));
    this.endMs = performance.now() + HELP_PER_UNIT * task.budget;
  }

  /** To be called between short slices of the task. It holds the task up for as long as there are parts to do. */
  help(): void {
    if (this.assistants.length === 0) return;
    const startedMs = performance.now();
    const isOver = (): boolean => this.isStopped() || performance.now() > this.endMs;
    // One seat at a time: an owner counts on whoever has one.
    for (const assistant of this.assistants) {
      if (this.assistants.every((other) => other === assistant || !other.isSeated)) assistant.help(isOver);
    }
    if (isOver()) this.leave();
    this.helpedMs += performance.now() - startedMs;
  }

  leave(): void {
    for (const assistant of this.assistants.splice(0)) assistant.leave();
  }

  end(task: Task, { solutions }: Outcome): void {
    this.leave();
    if (this.hasHelped && !task.node && solutions.length > 0) this.tasksToSkip = TASKS_AFTER_SUCCESS;
    this.hasHelped = this.endMs > 0;
  }
}
