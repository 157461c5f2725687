import type { Job } from '../../proto/job.js';
import type { Outcome, Progress } from '../../proto/search-messages.js';
import type { wire } from '../../proto/wire.js';
import { reasonOf } from '../../transport/log.js';
import { isBadData } from '../../transport/nats/blobs.js';
import type { JournalMessage, JournalReader } from '../../transport/nats/journal.js';
import { sleep, unlessAborted } from '../../transport/waiting.js';
import type { HostedProblem } from '../problems/problem-host.js';
import type { Search } from '../search/search.js';
import type { SearchEffect, SearchEvent } from '../search/types.js';
import type { TenureContext } from './context.js';
import { Dispatches, type Outstanding } from './dispatches.js';
import { JobClock } from './job-clock.js';
import type { JobKeeper } from './job-keeper.js';
import { JobSaver, type SavedJob } from './job-saver.js';
import { hasItsProof, openEntry } from './journal-entry.js';
import { JobFailure, restoreSearch } from './restore-search.js';
import type { Allotment, Contender } from './scheduler.js';

const MAX_FAILURE_LENGTH = 2000;

/** Connects one job's state machine to its journal, the work queue and a clock. */
export class RunningJob implements SavedJob {
  /** Whether the journal has been replayed, so that tasks may go out. */
  isLive = false;
  search?: Search;
  readonly dispatches: Dispatches;
  readonly saver: JobSaver;
  private readonly id: string;
  private clock: JobClock;
  private failure?: string;
  private capacity = { workers: 0, slots: 0, poolBytes: 0 };
  private hasStarted: boolean;
  /** Of this run. Some say how it began, and are no part of the search. */
  private readonly notes: string[] = [];

  /** `tenure` ends with this run of the job. */
  constructor(
    private readonly tenure: TenureContext,
    readonly keeper: JobKeeper,
    private readonly onLive: () => void,
  ) {
    const { job } = keeper.record;
    this.id = job.id;
    this.clock = new JobClock(job.seconds);
    this.hasStarted = job.status === 'running';
    this.saver = new JobSaver(tenure, keeper, this);
    this.dispatches = new Dispatches(tenure, keeper.record, (reason) => this.saver.hearShortage(reason));
  }

  get isOver(): boolean {
    return this.failure !== undefined || this.search?.result !== undefined;
  }

  get contender(): Contender<Outstanding> {
    const { id, keeper, clock, dispatches } = this;
    const demand = this.isOver ? 0 : (this.search?.report().demand ?? 1);
    return {
      id,
      demand,
      priority: keeper.record.job.priority,
      seconds: clock.seconds,
      tasks: dispatches.out,
    };
  }

  /** Resolves once the job is stored as paused or ended. */
  async run(): Promise<void> {
    try {
      await this.recover();
      this.audit().catch(this.tenure.end);
      await this.saver.saveUntilStopped();
    } finally {
      // Between tenures, the outcomes of running tasks are still of use.
      if (!this.tenure.signal.aborted) this.dispatches.dropAll();
    }
  }

  receive({ workers, slots, hasThread, recall }: Allotment<Outstanding>, poolBytes: number): void {
    const { capacity, search } = this;
    // The grace for handing back work passes whether or not there is a worker.
    this.clock.run(search?.isStopping === true || (hasThread && this.tenure.roster.serving(this.id) > 0));
    this.hasStarted ||= workers > 0;
    this.dispatches.recall(recall);
    if (workers === capacity.workers && slots === capacity.slots && poolBytes === capacity.poolBytes) return;
    this.capacity = { workers, slots, poolBytes };
    this.handle({ type: 'capacity', ...this.capacity });
  }

  tick(): void {
    this.handle({ type: 'tick' });
    this.dispatches.announceReleases();
  }

  hearBound({ taskId, bound, doneShare }: Progress): void {
    this.handle({ type: 'progress', progress: { taskId, bound, doneShare } });
  }

  interrupt(waitsForTasks: boolean): void {
    this.handle({ type: 'cancel' });
    if (!waitsForTasks) for (const taskId of this.dispatches.dropAll()) this.handle({ type: 'lost', taskId });
  }

  describe(): Job {
    const { search, failure } = this;
    const { job } = this.keeper.record;
    const report = search?.report();
    const current: Job = {
      ...job,
      ...report,
      notes: [...new Set([...(report ?? job).notes, ...this.notes])],
      seconds: Math.max(job.seconds, report?.seconds ?? 0),
      status: search?.result?.status ?? (this.hasStarted ? 'running' : 'queued'),
      certifiedBound: search && this.isOver ? search.certifiedBound : -Infinity,
      threads: this.capacity.workers,
      workers: this.tenure.roster.serving(this.id),
    };
    if (!this.isOver) return current;
    const openNodes = current.openNodes + current.inFlightNodes;
    const last = { ...current, openNodes, inFlightNodes: 0, heuristicTasks: 0, threads: 0, workers: 0 };
    return failure === undefined ? last : { ...last, status: 'failed', error: failure };
  }

  private async recover(): Promise<void> {
    const { keeper, tenure } = this;
    const restored = await restoreSearch(tenure, keeper.record).catch((error) => {
      if (!(error instanceof JobFailure)) throw error;
      this.fail(error.message);
    });
    if (!restored) return;
    const { problem, search, checkpoint, generation, reported } = restored;
    this.search = search;
    this.clock = new JobClock(Math.max(this.clock.seconds, search.report().seconds));
    for (const event of reported) this.handle(event);
    if (checkpoint) keeper.standOn(checkpoint, generation);
    else if (!(await this.saver.startAnew(search, generation))) return;

    const reader = await tenure.bus.journal.read(this.id, keeper.sequence, tenure.signal);
    keeper.sequence = reader.after;
    const caughtUp = new Promise<void>((onCaughtUp) => {
      if (reader.backlog === 0) onCaughtUp();
      this.follow(reader, problem, onCaughtUp).then(onCaughtUp, tenure.end);
    });
    await unlessAborted(tenure.signal, caughtUp);
    tenure.log.info({ job: this.id, replayed: reader.backlog }, 'running a job');
    this.isLive = true;
    this.saver.obeyRequests();
    this.onLive();
  }

  private async follow(reader: JournalReader, problem: HostedProblem, onCaughtUp: () => void): Promise<void> {
    let backlog = reader.backlog;
    for await (const message of reader.messages) {
      if (this.isOver) return;
      if (message) await this.apply(message, problem);
      if (!message || message.isLatest || --backlog <= 0) onCaughtUp();
    }
  }

  private async apply({ sequence, data }: JournalMessage, problem: HostedProblem): Promise<void> {
    const { bus } = this.tenure;
    const entry = await openEntry(bus.blobs, this.id, data).catch((error) => {
      if (!isBadData(error)) throw error;
      bus.connection.dropMalformed(error);
    });
    const solutions = entry?.outcome?.solutions ?? (entry?.solution ? [entry.solution] : []);
    await problem.appraise(solutions);
    const isSound = entry?.outcome && (await hasItsProof(bus.blobs, this.id, entry.envelope, !this.isLive));
    // A checkpoint may come at any wait, so from here on there is none.
    if (this.isOver) return;
    this.keeper.advance(sequence, data.length, (entry?.envelope.outcome ?? entry?.envelope.solution)?.blob);
    if (!entry) return;
    const { envelope, outcome } = entry;
    // A task from before the job was resumed with a tighter gap has closed too much.
    const isCurrent = envelope.gap <= this.keeper.record.job.settings.gap;
    if (outcome && isSound && isCurrent && !this.saver.sweeper.hasTaken(envelope.proof?.blob?.name)) {
      this.accept(outcome, envelope);
    } else if (outcome ?? entry.solution) {
      for (const solution of solutions) this.handle({ type: 'inject', solution });
    } else if (envelope.cancel) {
      this.keeper.record = { ...this.keeper.record, cancelled: true };
      this.interrupt(true);
    } else if (this.dispatches.isOut(envelope.dispatchId)) {
      this.fail(envelope.failure.slice(0, MAX_FAILURE_LENGTH));
    }
  }

  private accept(outcome: Outcome, envelope: wire.JournalEntry): void {
    const { metrics } = this.tenure;
    // The nodes of a repeated outcome never enter the pool, so nothing would release their warm starts.
    const children = this.search?.awaits(outcome.taskId) ? outcome.open : [];
    const named = new Set(children.map((node) => node.warmStartKey));
    const duplicatesBefore = this.search?.report().duplicates ?? 0;
    this.dispatches.settle(outcome.taskId, envelope.dispatchId);
    for (const place of envelope.warmStarts)
      if (named.has(place.key ?? '')) this.dispatches.placeWarmStart(place);
    if (envelope.proof && this.search?.needsProofOf(outcome.taskId)) this.keeper.keepProof(envelope.proof);
    this.handle({ type: 'outcome', outcome });
    if (!this.isLive) return;
    if (envelope.proof) this.saver.checkRoomForProof();
    metrics.outcomes.inc();
    metrics.redeliveries.inc(Math.max(0, envelope.deliveries - 1));
    metrics.duplicates.inc((this.search?.report().duplicates ?? 0) - duplicatesBefore);
  }

  private handle(event: SearchEvent): void {
    if (!this.search || this.isOver || this.tenure.signal.aborted) return;
    try {
      // Time stands still for the replay, which a limit would otherwise cut short.
      for (const effect of this.search.handle(event, this.isLive ? this.clock.seconds : 0))
        this.perform(effect);
    } catch (error) {
      this.fail(`the search broke down: ${reasonOf(error)}`);
    }
  }

  private perform(effect: SearchEffect): void {
    switch (effect.type) {
      case 'dispatch':
        return this.dispatches.send(effect.task);
      case 'incumbent':
        // Solutions only come from the journal or the record, so this one is durable already.
        return this.dispatches.announceCutoff(effect.cutoff);
      case 'recall':
        return this.dispatches.recallTask(effect.taskId);
      case 'stop':
        return this.dispatches.recall(this.dispatches.out);
      case 'release':
        return this.dispatches.releaseWarmStart(effect.warmStartKey);
      case 'proof':
        // Outcomes reach the search without their pieces, which `accept` files by reference.
        return;
      case 'note':
        this.notes.push(effect.text);
        return this.tenure.log.info({ job: this.id, note: effect.text }, 'note');
      case 'finish':
        return this.saver.hurry();
    }
  }

  private fail(reason: string): void {
    this.failure ??= reason;
    this.saver.hurry();
  }

  private async audit(): Promise<void> {
    const { signal, log, leaseMs } = this.tenure;
    while (!signal.aborted) {
      for (const taskId of await this.dispatches.findLost()) {
        log.warn({ job: this.id, task: taskId }, 'a task was lost and returns to the pool');
        this.dispatches.settle(taskId);
        this.handle({ type: 'lost', taskId });
      }
      await sleep(leaseMs / 2, signal);
    }
  }
}
