import { encodeSolution } from '../../proto/job.js';
import { decodeTask } from '../../proto/search-codec.js';
import { type Progress, type Task, untouchedOutcome } from '../../proto/search-messages.js';
import type { Solution } from '../../solver/problem.js';
import { reasonOf } from '../../transport/log.js';
import { NoRoomError } from '../../transport/nats/api-errors.js';
import { isBadData } from '../../transport/nats/blobs.js';
import type { Delivery } from '../../transport/nats/task-queue.js';
import type { TaskResult } from '../threads/protocol.js';
import type { Attempts } from './attempts.js';
import { type Context, persist } from './context.js';
import type { KnownJobs } from './known-jobs.js';
import type { TaskEnding } from './metrics.js';
import { OutcomeStore, reportShortage } from './outcome-store.js';
import { fetchWarmStart, placeWarmStarts } from './warm-starts.js';

const RENEWALS_PER_LEASE = 4;
const LEAST_RENEWAL_MS = 50;
const MAX_REASON_LENGTH = 1000;

/** What the coordinator, or a shutdown, has said of a task. */
export type Verdict = 'recalled' | 'dropped';

/** One delivery of a task, from the queue to the journal. It is acknowledged only once its outcome is stored. */
export class LeasedTask {
  private readonly jobId: string;
  private verdict?: Verdict;
  private task?: Task;
  private giveUp?: () => void;
  private unsentSolution?: Solution;
  private isSending = false;

  constructor(
    private readonly context: Context,
    private readonly jobs: KnownJobs,
    private readonly attempts: Attempts,
    readonly delivery: Delivery,
    private readonly onCompute: () => void,
  ) {
    this.jobId = delivery.dispatch.jobId;
  }

  get isComputing(): boolean {
    return this.task !== undefined;
  }

  stop(verdict: Verdict): void {
    if (this.verdict !== 'dropped') this.verdict = verdict;
    if (this.task) this.context.pool.stop(this.jobId, this.task.id);
  }

  /** Hands the task back as it came, without waiting for its thread. */
  abandon(): void {
    this.giveUp?.();
  }

  /** Never rejects. Calls `onThreadFree` as soon as the next task may start, which is before this one is stored. */
  async run(onThreadFree: () => void): Promise<void> {
    const { delivery, context } = this;
    const renewalMs = Math.max(LEAST_RENEWAL_MS, delivery.dispatch.leaseMs / RENEWALS_PER_LEASE);
    const renewals = setInterval(() => delivery.renew(), renewalMs);
    if (delivery.count > 1) context.metrics.redeliveries.inc();
    let result: TaskEnding = 'discarded';
    try {
      if (this.verdict === 'dropped') delivery.settle();
      else result = await this.perform(onThreadFree);
    } catch (error) {
      if (isBadData(error)) {
        // The coordinator notices that the task has left the queue, and sends it again.
        context.bus.connection.dropMalformed(error);
        delivery.settle();
      } else if (error instanceof NoRoomError) {
        reportShortage(context, this.jobId, error);
        delivery.settle();
      } else {
        context.log.warn({ job: this.jobId, reason: reasonOf(error) }, 'left a task to another worker');
        delivery.retry();
      }
    } finally {
      clearInterval(renewals);
      context.metrics.tasks.inc({ result });
      onThreadFree();
    }
  }

  private async perform(onThreadFree: () => void): Promise<TaskEnding> {
    const { context, delivery, jobId } = this;
    const { dispatch } = delivery;
    const task = decodeTask(await persist(context, () => context.bus.blobs.unpack(jobId, dispatch.task)));
    const attempt = await this.attempts.begin(delivery, task.id);
    const startedMs = performance.now();
    let result: TaskResult;
    try {
      if (attempt.earlier >= dispatch.maxAttempts) {
        return await this.failJob(
          task,
          attempt.earlier,
          'its workers died or went silent, perhaps for lack of memory',
        );
      }
      result = await this.compute(task);
    } catch (error) {
      if (this.verdict === 'dropped') return this.discard();
      context.closing.throwIfAborted();
      if (error instanceof NoRoomError) throw error;
      context.log.error({ job: jobId, task: task.id, reason: reasonOf(error) }, 'a task failed');
      const attempts = attempt.earlier + 1;
      if (attempts >= dispatch.maxAttempts) return await this.failJob(task, attempts, reasonOf(error));
      delivery.retry();
      return 'failed';
    } finally {
      attempt.end();
    }
    onThreadFree();
    if (this.verdict === 'dropped') return this.discard();
    if (!(await this.store(task, result, (performance.now() - startedMs) / 1000))) return this.discard();
    delivery.settle();
    return this.verdict ? 'handed_back' : 'completed';
  }

  private async compute(task: Task): Promise<TaskResult> {
    const { context, jobs, jobId } = this;
    const { dispatch } = this.delivery;
    const untouched = { outcome: untouchedOutcome(task), warmStarts: [] };
    if (this.verdict) return untouched;
    const { node } = task;
    const [problem] = await Promise.all([
      jobs.problemOf(dispatch),
      node?.warmStartKey && fetchWarmStart(context, dispatch, node.warmStartKey, node.bound),
    ]);
    if (this.verdict) return untouched;
    this.task = { ...task, cutoff: Math.min(task.cutoff, jobs.cutoffOf(jobId, task.gap)) };
    this.onCompute();
    const running = context.pool.run(problem, this.task, (progress) => this.report(progress));
    return new Promise<TaskResult>((resolve, reject) => {
      this.giveUp = () => resolve(untouched);
      running.then(resolve, reject);
    }).finally(() => (this.task = undefined));
  }

  private report({ taskId, bound, solution, doneShare }: Progress): void {
    if (bound !== undefined)
      this.context.bus.bounds.send({ jobId: this.jobId, progress: { taskId, bound, doneShare } });
    if (!solution) return;
    this.unsentSolution = solution;
    if (!this.isSending) void this.sendSolutions();
  }

  /** Sends only the latest of a burst. One that fails to go is in the outcome anyway. */
  private async sendSolutions(): Promise<void> {
    const { blobs, journal } = this.context.bus;
    this.isSending = true;
    while (this.unsentSolution) {
      const bytes = encodeSolution(this.unsentSolution);
      this.unsentSolution = undefined;
      await blobs
        .pack(this.jobId, 'message', bytes)
        .then((solution) => journal.append(this.jobId, { solution }))
        .catch(() => {});
    }
    this.isSending = false;
  }

  private async store({ gap }: Task, { outcome, warmStarts }: TaskResult, seconds: number): Promise<boolean> {
    const { context, delivery, jobId } = this;
    context.metrics.taskSeconds.observe(seconds);
    for (const [method, spent] of Object.entries(outcome.statistics.secondsByMethod)) {
      context.metrics.seconds.inc({ method }, spent);
    }
    return new OutcomeStore(context, delivery.dispatch, () => this.verdict !== 'dropped').store(outcome, {
      warmStarts: await placeWarmStarts(context, jobId, warmStarts),
      dispatchId: delivery.dispatch.id,
      deliveries: delivery.count,
      seconds,
      gap,
    });
  }

  private async failJob({ id, node }: Task, attempts: number, reason: string): Promise<TaskEnding> {
    const what = node ? `task ${id}, at depth ${node.depth},` : `heuristic task ${id}`;
    const failure = `${what} failed ${attempts} time${attempts === 1 ? '' : 's'}: ${reason.slice(0, MAX_REASON_LENGTH)}`;
    const entry = { failure, dispatchId: this.delivery.dispatch.id };
    await persist(this.context, () => this.context.bus.journal.append(this.jobId, entry));
    this.delivery.settle();
    return 'failed';
  }

  private discard(): TaskEnding {
    this.delivery.settle();
    return 'discarded';
  }
}
