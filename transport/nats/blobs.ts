import { createHash, randomBytes } from 'node:crypto';
import { MalformedMessageError } from '../../proto/search-messages.js';
import type { BlobReference, Parcel } from '../../proto/wire.js';
import type { Connection } from './connection.js';
import { Stream } from './streams.js';

export type BlobKind = 'problem' | 'presentation' | 'solution' | 'snapshot' | 'proof' | 'message';

/** Two parcels and their envelope fit the least payload limit that is accepted. */
const MAX_INLINE_BYTES = 64 * 1024;
const MAX_CHUNKS = 16_384;
const CHUNKS_AT_ONCE = 8;
const NAME_PATTERN = /^[a-z]+\.[0-9a-f]{16}$/;

/** The blob was deleted or is damaged. Asking again will not help. */
export class MissingBlobError extends Error {
  override readonly name = 'MissingBlobError';
}

const sha256 = (data: Uint8Array): Buffer => createHash('sha256').update(data).digest();

/**
 * Immutable bytes of any size, under JOB.KIND.UNIQUE.CHUNK. Unlike in NATS's object store, one call
 * removes all of a job's blobs, the half-written ones too, and leaves no tombstones.
 */
export class Blobs {
  private readonly stream: Stream;

  constructor(private readonly connection: Connection) {
    this.stream = new Stream(connection, 'blobs');
  }

  async put(jobId: string, kind: BlobKind, data: Uint8Array): Promise<BlobReference> {
    const name = `${kind}.${randomBytes(8).toString('hex')}`;
    const { chunkBytes } = this.connection;
    const chunks = Math.max(1, Math.ceil(data.length / chunkBytes));
    await forEachChunk(chunks, (index) => {
      const chunk = data.subarray(index * chunkBytes, (index + 1) * chunkBytes);
      return this.stream.append(`${jobId}.${name}.${index}`, chunk);
    });
    return { name, chunks, sha256: sha256(data) };
  }

  async get(jobId: string, reference: BlobReference | null | undefined): Promise<Uint8Array> {
    if (!isWellFormed(reference)) throw new MalformedMessageError('malformed blob reference');
    const missing = (): Error =>
      new MissingBlobError(`${reference.name} of job ${jobId} is missing or damaged`);
    const chunks = await forEachChunk(reference.chunks ?? 0, async (index) => {
      const chunk = await this.stream.last(`${jobId}.${reference.name}.${index}`);
      if (!chunk) throw missing();
      return chunk.data;
    });
    const data = Buffer.concat(chunks);
    if (!sha256(data).equals(reference.sha256 ?? new Uint8Array())) throw missing();
    return data;
  }

  async delete(jobId: string, reference: BlobReference | null | undefined): Promise<void> {
    if (isWellFormed(reference)) await this.stream.remove(`${jobId}.${reference.name}.*`);
  }

  /** Deletes a job's blobs: those of one kind, or all. */
  deleteAll(jobId: string, kind: BlobKind | '*' = '*'): Promise<void> {
    return this.stream.remove(`${jobId}.${kind}.>`);
  }

  async jobsWith(kind: BlobKind): Promise<Set<string>> {
    const keys = (await this.stream.count(`*.${kind}.*.0`)).keys();
    return new Set(Array.from(keys, (key) => key.split('.')[0]));
  }

  async pack(jobId: string, kind: BlobKind, data: Uint8Array): Promise<Parcel> {
    return data.length <= MAX_INLINE_BYTES ? { data } : { blob: await this.put(jobId, kind, data) };
  }

  async unpack(jobId: string, parcel: Parcel | null | undefined): Promise<Uint8Array> {
    return parcel?.blob ? this.get(jobId, parcel.blob) : (parcel?.data ?? new Uint8Array());
  }
}

/** Whether an error says that the data is no good, rather than that NATS is out of reach for now. */
export function isBadData(error: unknown): boolean {
  return error instanceof MalformedMessageError || error instanceof MissingBlobError;
}

function isWellFormed(reference: BlobReference | null | undefined): reference is BlobReference {
  return NAME_PATTERN.test(reference?.name ?? '') && (reference?.chunks ?? 0) <= MAX_CHUNKS;
}

async function forEachChunk<Value>(count: number, act: (index: number) => Promise<Value>): Promise<Value[]> {
  const values: Value[] = [];
  for (let first = 0; first < count; first += CHUNKS_AT_ONCE) {
    const length = Math.min(CHUNKS_AT_ONCE, count - first);
    values.push(...(await Promise.all(Array.from({ length }, (_, offset) => act(first + offset)))));
  }
  return values;
}
