import { status } from '@grpc/grpc-js';
import { encodeSolution, hasEnded, type Job } from '../../proto/job.js';
import { type BlobReference, decodeMessage, isId, wire } from '../../proto/wire.js';
import type { Solution } from '../../solver/problem.js';
import { MissingBlobError } from '../../transport/nats/blobs.js';
import { Bell } from '../../transport/waiting.js';
import type { Context } from '../cluster/context.js';
import { type JobRecord, UnreadableJobError } from '../cluster/job-store.js';
import { Refusal } from './refusal.js';
import { submit } from './submit.js';

/** Notices of changes drive a watch. This only covers for one that was lost. */
const WATCH_RECHECK_MS = 2000;

/** The job API, on JetStream alone. A standby thus serves it as well as the active coordinator does. */
export class JobApi {
  constructor(private readonly context: Context) {}

  async submit(request: wire.SubmitJobRequest): Promise<Job> {
    return this.get(await submit(this.context, request));
  }

  async get(id: string): Promise<Job> {
    return (await this.find(id)).job;
  }

  list(): Promise<Job[]> {
    return this.context.store.list();
  }

  async presentation(id: string): Promise<Uint8Array> {
    return this.context.bus.blobs.get(id, (await this.find(id)).presentation);
  }

  async problem(id: string): Promise<Uint8Array> {
    return this.context.bus.blobs.get(id, (await this.find(id)).problem);
  }

  async *watch(id: string, signal: AbortSignal): AsyncGenerator<Job> {
    const changed = new Bell();
    if (isId(id)) this.context.bus.changes(id).listen(signal, () => changed.ring());
    for (let sentRevision = 0; !signal.aborted; await changed.wait(WATCH_RECHECK_MS, signal)) {
      this.context.bus.connection.broken.throwIfAborted();
      const { job, revision } = await this.find(id);
      if (revision !== sentRevision) yield job;
      sentRevision = revision;
      if (hasEnded(job)) return;
    }
  }

  async cancel(id: string): Promise<void> {
    if (!hasEnded(await this.get(id))) await this.context.bus.journal.append(id, { cancel: true });
  }

  async delete(id: string): Promise<void> {
    const job = await this.get(id).catch((error) => {
      const isDamaged =
        error instanceof UnreadableJobError ? !error.isNewer : error instanceof MissingBlobError;
      if (!isDamaged) throw error;
    });
    if (job && !hasEnded(job))
      throw new Refusal(status.FAILED_PRECONDITION, `job ${id} has not ended; cancel it first`);
    await this.context.store.delete(id);
    this.context.log.info({ job: id }, 'deleted a job');
  }

  async inject(id: string, solution: Solution): Promise<{ objective: number; improved: boolean }> {
    const { bus, openProblem } = this.context;
    const { job, problem } = await this.find(id);
    if (hasEnded(job)) throw new Refusal(status.FAILED_PRECONDITION, `job ${id} has ended`);
    const objective = (await openProblem(await bus.blobs.get(id, problem))).evaluate(solution);
    if (objective === undefined) {
      throw new Refusal(status.INVALID_ARGUMENT, `the solution is not feasible for job ${id}`);
    }
    const improved = objective < job.objective;
    if (improved) {
      await bus.journal.append(id, {
        solution: await bus.blobs.pack(id, 'message', encodeSolution(solution)),
      });
    }
    return { objective, improved };
  }

  /** The pieces of the certificate, in the order in which they were accepted. */
  async *proof(id: string, skip: number): AsyncGenerator<Uint8Array> {
    const { blobs } = this.context.bus;
    const { job, checkpoint } = await this.find(id);
    if (!job.settings.certify)
      throw new Refusal(status.FAILED_PRECONDITION, `job ${id} keeps no certificate`);
    if (!hasEnded(job)) throw new Refusal(status.FAILED_PRECONDITION, `job ${id} has not ended`);
    const readIndex = async (reference: BlobReference): Promise<wire.ProofIndex> =>
      decodeMessage(wire.ProofIndex, await blobs.get(id, reference));
    // Indexes hold the small pieces themselves, so they are read twice rather than all kept.
    const chain: BlobReference[] = [];
    for (let link = checkpoint.proofIndex; link; link = (await readIndex(link)).previous) chain.push(link);
    let position = 0;
    for (const link of chain.reverse()) {
      for (const piece of (await readIndex(link)).pieces)
        if (position++ >= skip) yield blobs.unpack(id, piece);
    }
  }

  private async find(id: string): Promise<JobRecord> {
    const record = isId(id) ? await this.context.store.readWhole(id) : undefined;
    if (!record) throw new Refusal(status.NOT_FOUND, `there is no job ${JSON.stringify(id.slice(0, 40))}`);
    return record;
  }
}
