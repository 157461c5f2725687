import { headers, type NatsError, RetentionPolicy, StorageType, type StreamConfig } from 'nats';
import { OperationError } from '../../solver/errors.js';
import { type Connection, describe, REQUEST_TIMEOUT_MS } from './connection.js';

const STREAM_SETTINGS = {
  tasks: { retention: RetentionPolicy.Workqueue },
  journal: {},
  records: { max_msgs_per_subject: 1 },
  blobs: { max_msgs_per_subject: 1 },
} satisfies Record<string, Partial<StreamConfig>>;
type StreamKind = keyof typeof STREAM_SETTINGS;

/** JetStream's `err_code`s. */
export const ApiError = {
  consumerNotFound: 10014,
  messageNotFound: 10037,
  disabledForAccount: 10039,
  sequenceNotFound: 10043,
  deleteFailed: 10057,
  streamNotFound: 10059,
  wrongLastSequence: 10071,
} as const;

const ALREADY_DELETED = [ApiError.sequenceNotFound, ApiError.deleteFailed];

export function isApiError(error: unknown, code: number): boolean {
  return (error as Partial<NatsError>).api_error?.err_code === code;
}

export interface StoredMessage {
  readonly sequence: number;
  readonly data: Uint8Array;
}

interface GetMessageReply {
  readonly message?: { readonly seq: number; readonly data?: string };
  readonly error?: { readonly err_code: number; readonly description: string };
}

/** One of the cluster's streams. Its subjects are NAMESPACE.KIND.KEY. */
export class Stream {
  readonly name: string;

  constructor(
    private readonly connection: Connection,
    private readonly kind: StreamKind,
  ) {
    this.name = `${connection.settings.namespace}-${kind}`;
  }

  subject(key: string): string {
    return this.connection.subject(this.kind, key);
  }

  /** Creates the stream if need be. Replicas are only ever added, so a service left at the default harms nothing. */
  async ensure(): Promise<void> {
    const { streams } = this.connection.manager;
    const { replicas } = this.connection.settings;
    const existing = await streams.info(this.name).catch((error) => {
      if (!isApiError(error, ApiError.streamNotFound)) throw error;
    });
    if (existing && existing.config.num_replicas >= replicas) return;
    if (replicas > 1 && !this.connection.nats.info?.cluster) {
      const server = describe(this.connection.settings);
      throw new OperationError(`${server} is a single server, so it cannot keep ${replicas} replicas`);
    }
    if (existing) {
      await streams.update(this.name, { num_replicas: replicas });
    } else {
      const subjects = [this.subject('>')];
      const settings = { storage: StorageType.File, num_replicas: replicas, ...STREAM_SETTINGS[this.kind] };
      await streams.add({ name: this.name, subjects, ...settings });
    }
  }

  /** Resolves to the message's sequence once it is stored. */
  async append(key: string, data: Uint8Array): Promise<number> {
    return (await this.connection.jetStream.publish(this.subject(key), data)).seq;
  }

  /** Stores only if the key's last message has this sequence, or for 0 if it has none; else undefined. */
  async compareAndSet(key: string, sequence: number, data: Uint8Array): Promise<number | undefined> {
    const expectation = headers();
    expectation.set('Nats-Expected-Last-Subject-Sequence', String(sequence));
    try {
      return (await this.connection.jetStream.publish(this.subject(key), data, { headers: expectation })).seq;
    } catch (error) {
      if (isApiError(error, ApiError.wrongLastSequence)) return undefined;
      throw error;
    }
  }

  last(key: string): Promise<StoredMessage | undefined> {
    return this.get({ last_by_subj: this.subject(key) });
  }

  async holds(sequence: number): Promise<boolean> {
    return (await this.get({ seq: sequence })) !== undefined;
  }

  /** The keys that match a pattern, each with its number of messages. */
  async count(pattern: string): Promise<Map<string, number>> {
    const filter = { subjects_filter: this.subject(pattern) };
    const { subjects = {} } = (await this.connection.manager.streams.info(this.name, filter)).state;
    const prefixLength = this.subject('').length;
    return new Map(Object.entries(subjects).map(([subject, count]) => [subject.slice(prefixLength), count]));
  }

  /** Removes the messages that match, up to and including a sequence if given. See `remove` for its risk. */
  async purge(pattern: string, through?: number): Promise<void> {
    if (through === 0) return;
    const filter = this.subject(pattern);
    await this.connection.manager.streams.purge(
      this.name,
      through ? { filter, seq: through + 1 } : { filter },
    );
  }

  /**
   * Removes the messages whose keys match, and surely no others. A clustered 2.9 server that
   * restarts may replay a purge without its filter, and so wipe the stream: there they go one by one.
   */
  async remove(pattern: string): Promise<void> {
    const { cluster, version = '' } = this.connection.nats.info ?? {};
    if (!cluster || !version.startsWith('2.9.')) return this.purge(pattern);
    const query = { next_by_subj: this.subject(pattern), seq: 1 };
    for (let message = await this.get(query); message; message = await this.get(query)) {
      await this.connection.manager.streams
        .deleteMessage(this.name, message.sequence, false)
        .catch((error) => {
          if (!ALREADY_DELETED.some((code) => isApiError(error, code))) throw error;
        });
      query.seq = message.sequence + 1;
    }
  }

  /**
   * Asks the stream's leader, as a replica could answer with a stale record. The client library has the
   * same call, but decodes base64 a byte at a time, which is too slow for blobs.
   */
  private async get(query: object): Promise<StoredMessage | undefined> {
    const subject = `$JS.API.STREAM.MSG.GET.${this.name}`;
    const options = { timeout: REQUEST_TIMEOUT_MS };
    const reply = await this.connection.nats.request(subject, JSON.stringify(query), options);
    const { message, error } = reply.json<GetMessageReply>();
    if (message) return { sequence: message.seq, data: Buffer.from(message.data ?? '', 'base64') };
    if (error?.err_code === ApiError.messageNotFound) return undefined;
    throw new Error(`${this.name}: ${error?.description}`);
  }
}

/** Throws OperationError where trying again cannot help. */
export async function ensureStreams(connection: Connection): Promise<void> {
  const kinds = Object.keys(STREAM_SETTINGS) as StreamKind[];
  try {
    await Promise.all(kinds.map((kind) => new Stream(connection, kind).ensure()));
  } catch (error) {
    if (!isApiError(error, ApiError.disabledForAccount)) throw error;
    throw new OperationError(`${describe(connection.settings)} has JetStream turned off for this account`);
  }
}
