import { platform } from '#platform';
import { type Progress, type Task, untouchedOutcome } from '../proto/search-messages.js';
import { OperationError } from '../solver/errors.js';
import { ComputeThread } from './threads/compute-thread.js';
import type { EncodedProblem, TaskResult } from './threads/protocol.js';
import { WarmStartCache } from './warm-start-cache.js';

const DEFAULT_WARM_START_BYTES = 256 * 2 ** 20;

export interface ComputePoolOptions {
  /** A module that calls `serveTasks`, in place of keybound's own. */
  readonly entry?: URL;
  /** The most threads. Each starts when it is first needed. */
  readonly threads: number;
  readonly warmStartBytes?: number;
}

/** A task that waits for a thread or has one. */
interface Booking {
  readonly problem: EncodedProblem;
  task: Task;
  isHelping?: boolean;
  readonly onProgress: (progress: Progress) => void;
  readonly resolve: (result: TaskResult) => void;
  readonly reject: (error: unknown) => void;
}

/** Compute threads that share one cache of warm starts. */
export class ComputePool {
  readonly warmStarts: WarmStartCache;
  private idle: ComputeThread[] = [];
  private readonly running = new Map<ComputeThread, Booking>();
  private waiting: Booking[] = [];
  private closed = false;
  private cores?: number;

  constructor(private readonly options: ComputePoolOptions) {
    this.warmStarts = new WarmStartCache(options.warmStartBytes ?? DEFAULT_WARM_START_BYTES);
  }

  get busy(): number {
    return this.running.size;
  }

  /** Starts one thread on loading a problem, ahead of the first task. */
  prepare(problem: EncodedProblem): void {
    const thread = this.takeThread(problem.key);
    thread.open(problem);
    this.idle.push(thread);
  }

  /** Waits for a free thread. Rejects if the searcher throws or the thread dies; the pool stays usable. */
  run(problem: EncodedProblem, task: Task, onProgress: (progress: Progress) => void): Promise<TaskResult> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new OperationError('the compute threads were closed');
      this.waiting.push({ problem, task, onProgress, resolve, reject });
      this.startWaiting();
    });
  }

  lowerCutoff(problemKey: string, cutoff: number): void {
    for (const [thread, { problem }] of this.running)
      if (problem.key === problemKey) thread.lowerCutoff(cutoff);
    for (const booking of this.waiting) {
      const { problem, task } = booking;
      if (problem.key === problemKey && cutoff < task.cutoff) booking.task = { ...task, cutoff };
    }
  }

  /** Has tasks return with their unfinished nodes open: all, those of one problem, or one of them. */
  stop(problemKey?: string, taskId?: string): void {
    const matches = ({ problem, task }: Booking): boolean =>
      (problemKey ?? problem.key) === problem.key && (taskId ?? task.id) === task.id;
    for (const [thread, booking] of this.running) if (matches(booking)) thread.stop();
    for (const { task, resolve } of this.waiting.filter(matches)) {
      resolve({ outcome: untouchedOutcome(task), warmStarts: [] });
    }
    this.waiting = this.waiting.filter((booking) => !matches(booking));
  }

  /** Frees what is held for a problem that will get no more tasks. */
  forget(problemKey: string): void {
    this.warmStarts.forget(problemKey);
    for (const thread of [...this.idle, ...this.running.keys()]) thread.forget(problemKey);
  }

  /** Ends the threads at once. Tasks that are running reject. */
  async close(): Promise<void> {
    this.closed = true;
    this.stop();
    await Promise.all([...this.idle.splice(0), ...this.running.keys()].map((thread) => thread.close()));
  }

  private startWaiting(): void {
    while (this.running.size < this.options.threads && this.waiting.length > 0) {
      const booking = this.waiting.shift() as Booking;
      this.perform(booking).then(booking.resolve, booking.reject);
    }
  }

  private async perform(booking: Booking): Promise<TaskResult> {
    const { problem, task, onProgress } = booking;
    const thread = this.takeThread(problem.key);
    this.running.set(thread, booking);
    try {
      const key = task.node?.warmStartKey;
      const warmStart = key === undefined ? undefined : this.warmStarts.get(problem.key, key);
      const kernels = this.kernelsToHelp(task);
      booking.isHelping = kernels.length > 0;
      const result = await thread.run(problem, task, warmStart, onProgress, kernels);
      this.keepWarmStarts(problem.key, result);
      return result;
    } finally {
      this.running.delete(thread);
      if (thread.failure) void thread.close();
      else this.idle.push(thread);
      this.startWaiting();
    }
  }

  /** A task that only fills an idle worker's time helps the running nodes too. Spinning needs a core to spare. */
  private kernelsToHelp({ node, idleWorkers }: Task): WebAssembly.Memory[] {
    if (node || idleWorkers === 0 || this.running.size > (this.cores ??= platform.threads.usableCores()))
      return [];
    return [...this.running].flatMap(([{ kernel }, { task }]) => (task.node && kernel ? [kernel] : []));
  }

  /** Ends the tasks that began before there was a kernel to help, so that the next ones can. */
  private callForHelp(owner: ComputeThread): void {
    const key = this.running.get(owner)?.problem.key;
    for (const [thread, { problem, task, isHelping }] of this.running) {
      if (problem.key === key && !isHelping && this.kernelsToHelp(task).length > 0) thread.stop();
    }
  }

  private takeThread(problemKey: string): ComputeThread {
    for (const thread of this.idle) if (thread.failure) void thread.close();
    this.idle = this.idle.filter((thread) => !thread.failure);
    const ready = this.idle.findLastIndex((thread) => thread.hasOpen(problemKey));
    return (
      this.idle.splice(ready, 1).at(0) ??
      new ComputeThread(this.options.entry, (owner) => this.callForHelp(owner))
    );
  }

  private keepWarmStarts(problemKey: string, { outcome, warmStarts }: TaskResult): void {
    for (const { key, data } of warmStarts) {
      const users = outcome.open.filter((node) => node.warmStartKey === key);
      const bound = users.reduce((least, node) => Math.min(least, node.bound), Infinity);
      this.warmStarts.set(problemKey, key, data, bound);
    }
  }
}
