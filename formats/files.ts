import { constants, readdirSync } from 'node:fs';
import { access, open, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '../solver/errors.js';
import { didYouMean } from './suggest.js';

/** The most that is read into memory at once. Corpora are streamed, and have no limit. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;
const CHUNK_BYTES = 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'part of the path is a file, not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'the symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

function neighbours(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}

/** Explains why the system could not read a path. */
export function unreadable(path: string, error: unknown): InputError {
  const cause = isMissing(error)
    ? `no such file.${didYouMean(basename(path), neighbours(path))}`
    : `${causeOf(error)}.`;
  return new InputError(`${path}: ${cause}`, { cause: error });
}

/** A file's bytes in full chunks of a megabyte, and a last shorter one. Pipes work too. */
export async function* readChunks(path: string): AsyncGenerator<Buffer> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    for (let filled = CHUNK_BYTES; filled === CHUNK_BYTES;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      for (filled = 0; filled < CHUNK_BYTES;) {
        const { bytesRead } = await file.read(chunk, filled, CHUNK_BYTES - filled, null);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      if (filled > 0) yield chunk.subarray(0, filled);
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await file?.close();
  }
}

export async function readBytes(path: string, maxBytes = MAX_FILE_BYTES): Promise<Buffer> {
  const refuseAbove = (bytes: number): void => {
    if (bytes <= maxBytes) return;
    throw new InputError(
      `${path}: the file is larger than the limit of ${Math.round(maxBytes / 2 ** 20)} MB.`,
    );
  };
  refuseAbove((await stat(path).catch(() => undefined))?.size ?? 0);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of readChunks(path)) {
    refuseAbove((length += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Refuses a path where no file can be written. Changes nothing on disk. */
export async function checkWritable(path: string): Promise<void> {
  const refusal = (cause: string): InputError => new InputError(`${path}: cannot be written: ${cause}.`);
  let existing;
  try {
    existing = await stat(path).catch((error: Error) =>
      isMissing(error) ? undefined : Promise.reject(error),
    );
    await access(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw refusal(isMissing(error) ? `the folder ${dirname(path)} does not exist` : causeOf(error));
  }
  if (existing?.isDirectory()) throw refusal(CAUSES.EISDIR);
}
