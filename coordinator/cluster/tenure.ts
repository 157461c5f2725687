import { hasEnded, isStopped, type Job } from '../../proto/job.js';
import { readCost, readGuess } from '../../proto/search-codec.js';
import { isId } from '../../proto/wire.js';
import { reasonOf } from '../../transport/log.js';
import { unlimitedController } from '../../transport/nats/connection.js';
import type { Lease } from '../../transport/nats/lease.js';
import { sleep, untilAborted } from '../../transport/waiting.js';
import { type Context, DeposedError, type TenureContext } from './context.js';
import { Janitor } from './janitor.js';
import { JobGoneError, JobKeeper } from './job-keeper.js';
import { UnreadableJobError } from './job-record.js';
import type { ActiveState } from './metrics.js';
import { RunningJob } from './running-job.js';
import { Scheduler } from './scheduler.js';

const TICK_MS = 100;
const SURVEY_INTERVAL_MS = 5000;
const JOB_RETRY_MS = 1000;
const RENEWALS_PER_LEASE = 4;
/** Ended jobs keep their metrics for a while, so that a scrape sees their last values. */
const ENDED_JOBS_IN_METRICS = 10;
const MAX_REASON_LENGTH = 300;

/** A spell as the active coordinator: it takes over every job, and shares the workers among them. */
export class Tenure {
  private readonly ended = unlimitedController();
  private readonly context: TenureContext;
  private readonly janitor: Janitor;
  private readonly scheduler = new Scheduler();
  private readonly running = new Map<string, RunningJob>();
  /** The jobs that are being run or tidied, and whether each needs another look after that. */
  private readonly attended = new Map<string, boolean>();
  private recentlyEnded: string[] = [];
  private stopped = new Map<string, Job>();

  constructor(context: Context, epoch: number) {
    const end = (reason: unknown): void => this.ended.abort(reason);
    this.context = { ...context, epoch, signal: this.ended.signal, end };
    this.janitor = new Janitor(this.context);
  }

  /** Resolves, with the reason, when the tenure is over. */
  async run(lease: Lease, shutdown: AbortSignal): Promise<unknown> {
    const { bus, roster, signal, end } = this.context;
    for (const cause of [shutdown, bus.connection.broken]) {
      if (cause.aborted) end(cause.reason);
      cause.addEventListener('abort', () => end(cause.reason), { signal });
    }
    const ticks = setInterval(() => this.tick(), TICK_MS);
    roster.onChange = () => this.shareWorkers();
    this.keepLease(lease).catch(end);
    this.lead().catch(end);
    await untilAborted(signal);
    clearInterval(ticks);
    roster.onChange = undefined;
    return signal.reason;
  }

  get state(): ActiveState {
    const running = [...this.running.values()];
    const stopped = [...this.stopped.values()].filter(({ id }) => !this.running.has(id));
    const jobs = [...stopped, ...running.map(({ keeper }) => keeper.record.job)];
    return {
      jobs,
      shownJobs: jobs.filter((job) => !hasEnded(job) || this.recentlyEnded.includes(job.id)),
      demand: running.reduce((sum, job) => sum + job.contender.demand, 0),
      journalEntries: running.reduce((sum, { keeper }) => sum + keeper.journalEntries, 0),
      workers: this.context.roster.workers,
    };
  }

  private async keepLease(lease: Lease): Promise<void> {
    const { leaseMs, signal } = this.context;
    for (;;) {
      await sleep(leaseMs / RENEWALS_PER_LEASE, signal);
      if (signal.aborted) return;
      if (!(await lease.renew())) throw new DeposedError();
    }
  }

  private async lead(): Promise<void> {
    const { bus, store, storage, leaseMs, signal } = this.context;
    await bus.journal.dismissReaders();
    await bus.tasks.reset(leaseMs);
    await storage.refill();
    await storage.measure();
    bus.submitted.listen(signal, ({ jobId }) => {
      this.running.get(jobId)?.saver.hurry();
      if (isId(jobId)) this.attend(jobId);
    });
    bus.bounds.listen(signal, ({ jobId, progress }) => {
      const bound = readCost(progress?.bound, 'bound');
      this.running
        .get(jobId)
        ?.hearBound({ taskId: progress?.taskId ?? '', bound, doneShare: readGuess(progress?.doneShare) });
    });
    bus.shortages.listen(signal, ({ jobId, reason }) =>
      this.running.get(jobId)?.saver.hearShortage(reason.slice(0, MAX_REASON_LENGTH)),
    );
    bus.orders.send({ rollCall: true });

    // Notices start jobs at once. The survey finds those of earlier tenures, and any whose notice was lost.
    while (!signal.aborted) {
      const jobs = await store.list();
      this.stopped = new Map(jobs.filter(isStopped).map((job) => [job.id, job]));
      for (const { id } of jobs.toReversed())
        if (!this.stopped.has(id) && !this.attended.has(id)) this.attend(id);
      for (const id of await this.janitor.survey(jobs)) this.attend(id);
      await storage.watch();
      await sleep(SURVEY_INTERVAL_MS, signal);
      if (!signal.aborted) await bus.tasks.ensureConsumer(leaseMs);
    }
  }

  /** Runs a job if it has not stopped, and tidies it once it has. */
  private attend(id: string): void {
    const isAttended = this.attended.has(id);
    this.attended.set(id, isAttended);
    if (isAttended) return;
    void this.runAndTidy(id).then((needsRetry) => {
      const needsLook = needsRetry || this.attended.get(id);
      this.attended.delete(id);
      if (needsLook && !this.context.signal.aborted) this.attend(id);
    });
  }

  /** What goes wrong with one job holds up no other. True if it should be tried again. */
  private async runAndTidy(id: string): Promise<boolean> {
    const { bus, log, signal, end } = this.context;
    try {
      await this.runJob(id);
      await this.janitor.tidy(id);
    } catch (error) {
      if (error instanceof DeposedError) end(error);
      if (error instanceof JobGoneError) bus.orders.send({ jobId: id, jobEnded: true });
      if (signal.aborted || error instanceof UnreadableJobError || error instanceof JobGoneError)
        return false;
      log.warn({ job: id, reason: reasonOf(error) }, 'a job was held up, and will go on from what is stored');
      await sleep(JOB_RETRY_MS, signal);
      return true;
    }
    return false;
  }

  private async runJob(id: string): Promise<void> {
    const over = unlimitedController();
    const { signal } = over;
    this.context.signal.throwIfAborted();
    this.context.signal.addEventListener('abort', () => over.abort(this.context.signal.reason), { signal });
    const context = { ...this.context, signal, end: (reason: unknown) => over.abort(reason) };
    try {
      const keeper = await JobKeeper.takeOver(context, id);
      if (!keeper) return;
      const running = new RunningJob(context, keeper, () => this.shareWorkers());
      this.running.set(id, running);
      await running.run();
      this.noteStop(keeper.record.job);
    } finally {
      over.abort();
      this.running.delete(id);
    }
  }

  private noteStop(job: Job): void {
    const { bus, log } = this.context;
    const { id, status, objective, bound, nodes, seconds, error, pauseReason: reason } = job;
    this.stopped.set(id, job);
    // Workers keep the warm starts of a job that is paused.
    if (status === 'paused') return log[reason ? 'warn' : 'info']({ job: id, reason }, 'a job was paused');
    bus.orders.send({ jobId: id, jobEnded: true });
    log[error ? 'error' : 'info'](
      { job: id, status, objective, bound, nodes, seconds, error },
      'a job ended',
    );
    this.recentlyEnded = [...this.recentlyEnded.filter((other) => other !== id), id].slice(
      -ENDED_JOBS_IN_METRICS,
    );
  }

  private liveJobs(): RunningJob[] {
    return [...this.running.values()].filter((job) => job.isLive);
  }

  private tick(): void {
    for (const job of this.liveJobs()) job.tick();
    this.shareWorkers();
  }

  private shareWorkers(): void {
    const { roster, poolBytes } = this.context;
    const jobs = this.liveJobs();
    this.scheduler
      .allot(
        roster.threads,
        jobs.map((job) => job.contender),
        performance.now(),
      )
      .forEach((allotment, index) => jobs[index].receive(allotment, poolBytes / jobs.length));
  }
}
