import { AckPolicy, DeliverPolicy, nanos } from 'nats';
import { wire } from '../../proto/wire.js';
import type { Connection } from './connection.js';
import { pull } from './pull.js';
import { Stream, type StoredMessage } from './streams.js';

const BATCH = 256;
const READER_IDLE_MS = 60_000;

export interface JournalMessage extends StoredMessage {
  /** Whether no later entry was stored when this one was sent. */
  readonly isLatest: boolean;
}

export interface JournalReader {
  /** How many entries were waiting when the reader was opened. */
  readonly backlog: number;
  /** The sequence that reading starts after. */
  readonly after: number;
  /** In order and without gaps; it throws rather than skip one. Yields undefined after a quiet spell. */
  readonly messages: AsyncIterable<JournalMessage | undefined>;
}

/** All that changes a job's search, in the order in which it counts. */
export class Journal {
  private readonly stream: Stream;

  constructor(private readonly connection: Connection) {
    this.stream = new Stream(connection, 'journal');
  }

  async append(jobId: string, entry: wire.JournalEntry.$Properties): Promise<void> {
    await this.stream.append(jobId, wire.JournalEntry.encode(entry).finish());
  }

  /**
   * Removes a job's entries: all, or those up to and including a sequence. They are too many to remove one
   * by one, and should the purge ever take others along, their tasks are only done again.
   */
  trim(jobId: string, through?: number): Promise<void> {
    return this.stream.purge(jobId, through);
  }

  /** The number of entries, by job. */
  lengths(): Promise<Map<string, number>> {
    return this.stream.count('*');
  }

  async read(jobId: string, sequence: number, signal: AbortSignal): Promise<JournalReader> {
    const { consumers, streams } = this.connection.manager;
    // A server that lost power may have lost the journal's tail, and will give out those sequences again.
    const after = Math.min(sequence, (await streams.info(this.stream.name)).state.last_seq);
    const { name, num_pending: backlog } = await consumers.add(this.stream.name, {
      filter_subject: this.stream.subject(jobId),
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: after + 1,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(READER_IDLE_MS),
      mem_storage: true,
      num_replicas: 1,
    });
    return { backlog, after, messages: this.messages(name, signal) };
  }

  private async *messages(consumer: string, signal: AbortSignal): AsyncGenerator<JournalMessage | undefined> {
    const source = { stream: this.stream.name, consumer };
    let received = 0;
    try {
      while (!signal.aborted) {
        const receivedBefore = received;
        for await (const { data, ...info } of pull(this.connection, source, BATCH, signal)) {
          if (info.consumerSequence !== ++received) throw new Error('a journal entry was lost on its way');
          yield { sequence: info.streamSequence, data, isLatest: info.pending === 0 };
        }
        if (received === receivedBefore) yield undefined;
      }
    } finally {
      // If this fails, the server removes the idle consumer by itself.
      this.connection.manager.consumers.delete(this.stream.name, consumer).catch(() => {});
    }
  }
}
