import { platform } from '#platform';
import type { Thread } from '../../platform/platform.js';
import { decodeOutcome, encodeTask } from '../../proto/search-codec.js';
import { type Progress, type Task, untouchedOutcome } from '../../proto/search-messages.js';
import { InfeasibleError, InputError, OperationError } from '../../solver/errors.js';
import {
  type EncodedProblem,
  ownCopy,
  type TaskResult,
  type ThreadReply,
  type ThreadRequest,
} from './protocol.js';
import { Signals } from './signals.js';

const BOUND_POLL_MS = 100;
/** How long a stopped task may keep its thread. */
const STOP_GRACE_MS = 2000;
/** Ending a thread inside a part of another's work would leave that one waiting, and then fail it. */
const ASSISTANT_GRACE_MS = 60_000;
/** A searcher may hold hundreds of megabytes, so a thread that serves many jobs keeps only a few. */
const MAX_OPEN_PROBLEMS = 3;

export type { TaskResult };

interface Running {
  readonly task: Task;
  readonly onProgress: (progress: Progress) => void;
  readonly resolve: (result: TaskResult) => void;
  readonly reject: (error: Error) => void;
  readonly passOnBound: () => void;
  readonly graceMs: number;
  readonly poll?: ReturnType<typeof setInterval>;
  deadline?: ReturnType<typeof setTimeout>;
}

/** The owner's end of a thread that runs one task at a time. After a failure it is of no further use. */
export class ComputeThread {
  failure?: Error;
  /** The memory of a kernel whose work other threads could share, once it has had any. */
  kernel?: WebAssembly.Memory;
  private readonly signals = new Signals();
  private readonly thread: Thread;
  /** Least recently used first. */
  private readonly openProblems = new Set<string>();
  private running?: Running;

  constructor(
    entry?: URL,
    private readonly onKernel?: (thread: ComputeThread) => void,
  ) {
    this.thread = platform.threads.start(
      {
        onMessage: (reply) => this.receive(reply as ThreadReply),
        onEnd: (how, cause) => this.fail(new OperationError(`a compute thread ${how}`, { cause })),
      },
      entry,
    );
  }

  hasOpen(problemKey: string): boolean {
    return this.openProblems.has(problemKey);
  }

  /** Has the thread load a problem, if it has not yet. */
  open(problem: EncodedProblem): void {
    const wasOpen = this.openProblems.delete(problem.key);
    this.openProblems.add(problem.key);
    if (wasOpen) return;
    const [oldest] = this.openProblems;
    if (this.openProblems.size > MAX_OPEN_PROBLEMS) this.forget(oldest);
    const bytes = ownCopy(problem.bytes);
    this.post({ type: 'open', problem: { ...problem, bytes } }, [bytes.buffer]);
  }

  forget(problemKey: string): void {
    if (this.openProblems.delete(problemKey)) this.post({ type: 'close', problemKey });
  }

  run(
    problem: EncodedProblem,
    task: Task,
    warmStart: Uint8Array | undefined,
    onProgress: (progress: Progress) => void,
    kernels: readonly WebAssembly.Memory[] = [],
  ): Promise<TaskResult> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      let reported = task.node?.bound ?? -Infinity;
      this.signals.stop = false;
      this.signals.cutoff.set(task.cutoff);
      this.signals.bound.set(reported);
      this.open(problem);
      this.post({
        type: 'run',
        problemKey: problem.key,
        task: ownCopy(encodeTask(task)),
        warmStart,
        signals: this.signals.memory,
        kernels,
      });
      const passOnBound = (): void => {
        const bound = this.signals.bound.get();
        if (bound > reported) onProgress({ taskId: task.id, bound: (reported = bound) });
      };
      const poll = task.node && setInterval(passOnBound, BOUND_POLL_MS);
      const graceMs = kernels.length > 0 ? ASSISTANT_GRACE_MS : STOP_GRACE_MS;
      this.running = { task, onProgress, resolve, reject, passOnBound, graceMs, poll };
    });
  }

  lowerCutoff(cutoff: number): void {
    if (cutoff < this.signals.cutoff.get()) this.signals.cutoff.set(cutoff);
  }

  /** A thread that shares no memory cannot hear this, and is ended at once. */
  stop(): void {
    this.signals.stop = true;
    const { running } = this;
    if (!running) return;
    if (this.signals.isShared) running.deadline ??= setTimeout(() => this.abandon(running), running.graceMs);
    else this.abandon(running);
  }

  async close(): Promise<void> {
    this.fail(new OperationError('the compute thread was closed'));
    await this.thread.end();
  }

  /** Ends the thread. Its task comes back untouched. */
  private abandon({ task, resolve, passOnBound }: Running): void {
    resolve({ outcome: untouchedOutcome(task), warmStarts: [] });
    void this.close();
    passOnBound();
  }

  private post(request: ThreadRequest, transfer: ArrayBuffer[] = []): void {
    this.thread.post(request, transfer);
  }

  private receive(reply: ThreadReply): void {
    if (reply.type === 'failure') return this.fail(reviveError(reply));
    if (reply.type === 'kernel') {
      this.kernel = reply.memory;
      return this.onKernel?.(this);
    }
    const { running } = this;
    if (!running) return;
    if (reply.type === 'bound') return this.signals.bound.set(reply.bound);
    if (reply.type === 'done')
      return running.onProgress({
        taskId: running.task.id,
        bound: this.signals.bound.get(),
        doneShare: reply.share,
      });
    if (reply.type === 'solution')
      return running.onProgress({ taskId: running.task.id, solution: reply.solution });
    try {
      running.resolve({ outcome: decodeOutcome(reply.outcome), warmStarts: reply.warmStarts });
      this.endTask();
    } catch (error) {
      this.fail(error as Error);
    }
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.running?.reject(this.failure);
    this.endTask();
  }

  private endTask(): void {
    clearInterval(this.running?.poll);
    clearTimeout(this.running?.deadline);
    this.running = undefined;
  }
}

function reviveError({ name, message, stack }: Extract<ThreadReply, { type: 'failure' }>): Error {
  const kinds: Record<string, new (message: string) => Error> = {
    InputError,
    InfeasibleError,
    OperationError,
  };
  return Object.assign(new (kinds[name] ?? Error)(message), { stack });
}
