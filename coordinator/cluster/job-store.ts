import { decodeSolution, hasEnded, type Job, readJob, writeJob } from '../../proto/job.js';
import { MalformedMessageError } from '../../proto/search-messages.js';
import { type BlobReference, decodeMessage, isId, type Parcel, wire } from '../../proto/wire.js';
import { type Log, reasonOf } from '../../transport/log.js';
import { MissingBlobError } from '../../transport/nats/blobs.js';
import type { Bus } from '../../transport/nats/bus.js';

const FORMAT_VERSION = 1;
const READS_AT_ONCE = 64;

/** cluster.proto describes the fields. */
export interface JobRecord {
  /** 0 for a record that is not stored yet. */
  readonly revision: number;
  readonly epoch: number;
  readonly job: Job;
  readonly solution?: Parcel | null;
  readonly problem?: BlobReference | null;
  readonly presentation?: BlobReference | null;
  readonly cancelled: boolean;
  readonly checkpoint: wire.Checkpoint.$Properties;
}

/** A job's record is there, but this program cannot use it. */
export class UnreadableJobError extends Error {
  override readonly name = 'UnreadableJobError';

  constructor(
    message: string,
    readonly isNewer: boolean,
  ) {
    super(message);
  }
}

/** The jobs as JetStream holds them. Every coordinator reads them; only the active one advances them. */
export class JobStore {
  private readonly endedSummaries = new Map<string, Job>();
  private readonly reportedUnreadable = new Set<string>();

  constructor(
    private readonly bus: Bus,
    private readonly log: Log,
  ) {}

  async read(id: string): Promise<JobRecord | undefined> {
    const stored = await this.bus.records.last(`job.${id}`);
    if (!stored) return undefined;
    try {
      const record = decodeMessage(wire.JobRecord, stored.data);
      if (record.version > FORMAT_VERSION) {
        const formats = `format ${record.version}; this one reads ${FORMAT_VERSION}`;
        throw new UnreadableJobError(`job ${id} was stored by a newer keybound (${formats})`, true);
      }
      const { epoch, solution, problem, presentation, cancelled } = record;
      const job = { ...readJob(record.job), id };
      const checkpoint = { ...record.checkpoint };
      return {
        revision: stored.sequence,
        epoch,
        job,
        solution,
        problem,
        presentation,
        cancelled,
        checkpoint,
      };
    } catch (error) {
      if (!(error instanceof MalformedMessageError)) throw error;
      throw new UnreadableJobError(`the record of job ${id} is damaged: ${error.message}`, false);
    }
  }

  /** The job with its solution. */
  async readWhole(id: string): Promise<JobRecord | undefined> {
    for (let record = await this.read(id); record;) {
      try {
        return { ...record, job: { ...record.job, solution: await this.solutionOf(record) } };
      } catch (error) {
        if (!(error instanceof MissingBlobError)) throw error;
        // A better solution may have replaced it in the meantime.
        const newer = await this.read(id);
        if (newer?.revision === record.revision) throw error;
        record = newer;
      }
    }
    return undefined;
  }

  async solutionOf({ job, solution }: JobRecord): Promise<Job['solution']> {
    return solution ? decodeSolution(await this.bus.blobs.unpack(job.id, solution)) : undefined;
  }

  /** Stores the record unless the stored one is no longer at its revision; undefined in that case. */
  async write(record: JobRecord): Promise<JobRecord | undefined> {
    const { id } = record.job;
    const job = writeJob({ ...record.job, solution: undefined });
    const data = wire.JobRecord.encode({ ...record, version: FORMAT_VERSION, job }).finish();
    const revision = await this.bus.records.compareAndSet(`job.${id}`, record.revision, data);
    if (revision === undefined) return undefined;
    this.bus.changes(id).send({ jobId: id });
    return { ...record, revision };
  }

  async ids(): Promise<Set<string>> {
    const keys = (await this.bus.records.count('job.*')).keys();
    return new Set(Array.from(keys, (key) => key.slice('job.'.length)).filter(isId));
  }

  /** Without solutions, histories and notes, newest first. Records that cannot be read are left out. */
  async list(): Promise<Job[]> {
    const ids = await this.ids();
    for (const id of this.endedSummaries.keys()) if (!ids.has(id)) this.forget(id);
    const jobs: (Job | undefined)[] = [];
    for (const waiting = [...ids]; waiting.length > 0;) {
      jobs.push(...(await Promise.all(waiting.splice(-READS_AT_ONCE).map((id) => this.summary(id)))));
    }
    return jobs.filter((job) => job !== undefined).sort((a, b) => b.submitted.localeCompare(a.submitted));
  }

  /** Drops what is remembered of a job, whose id a resubmission may use again. */
  forget(id: string): void {
    this.endedSummaries.delete(id);
  }

  /** Removes what only a running job needs. */
  async tidy(id: string): Promise<void> {
    const { blobs, journal, records } = this.bus;
    for (const kind of ['snapshot', 'message'] as const) await blobs.deleteAll(id, kind);
    await records.remove(`attempts.${id}.*`);
    await journal.trim(id);
  }

  async delete(id: string): Promise<void> {
    const { blobs, records } = this.bus;
    await records.remove(`job.${id}`);
    this.forget(id);
    await this.tidy(id);
    await blobs.deleteAll(id);
  }

  private async summary(id: string): Promise<Job | undefined> {
    if (this.endedSummaries.has(id)) return this.endedSummaries.get(id);
    const record = await this.read(id).catch((error) => {
      if (!(error instanceof UnreadableJobError)) throw error;
      if (!this.reportedUnreadable.has(id))
        this.log.error({ job: id, reason: reasonOf(error) }, 'skipped a job');
      this.reportedUnreadable.add(id);
    });
    if (!record) return undefined;
    const summary = { ...record.job, history: [], notes: [] };
    if (hasEnded(summary)) this.endedSummaries.set(id, summary);
    return summary;
  }
}
