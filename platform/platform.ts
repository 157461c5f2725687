// What the portable folders need of their surroundings. They import it as `#platform`, which package.json
// resolves to node/ or browser/.
import type { GLPK } from 'glpk.js/node';
import type { Highs, InitOptions } from 'highs';
import type { WarmStart } from '../solver/problem.js';

export interface Platform {
  readonly bytes: Bytes;
  readonly files: Files;
  readonly codePages: CodePages;
  readonly solvers: Solvers;
  readonly threads: Threads;
  /** Whether the solver should check its invariants, at some cost in speed. */
  readonly isDebugging: boolean;
  /** Claims a folder for one search. Throws an InputError if it is in use, or holds another problem's. */
  openState(request: StateRequest): Promise<SavedState>;
}

export type ByteSpelling = 'latin1' | 'hex' | 'base64' | 'utf16le';

export interface Bytes {
  toText(bytes: Uint8Array, spelling: ByteSpelling): string;
  fromText(text: string, spelling: ByteSpelling): Uint8Array<ArrayBuffer>;
  /** Copies a text's UTF-16 units to the start of `target`. */
  copyUnits(text: string, target: Uint16Array): void;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** Text counts as its UTF-8. */
  sha256(parts: Iterable<Uint8Array | string>): Uint8Array;
  /** To the zlib format, looking for runs but not for other repeats. */
  deflateRuns(bytes: Uint8Array): Uint8Array;
  /** Throws a RangeError past `maxBytes`, and another error for damaged data. */
  decompress(bytes: Uint8Array, format: 'zlib' | 'gzip', maxBytes: number): Uint8Array;
}

/** Failures are errors with a POSIX `code`, such as ENOENT. */
export interface Files {
  /** Undefined if nothing is there. A pipe is a file of no bytes. */
  describe(
    path: string,
  ): { readonly isFolder: boolean; readonly isRegular: boolean; readonly bytes: number } | undefined;
  list(folder: string): { readonly name: string; readonly kind: 'file' | 'folder' | 'other' }[];
  /** In full chunks, and a last shorter one. */
  chunks(path: string, chunkBytes: number): AsyncIterable<Uint8Array>;
  open(path: string): OpenFile;
  draft(path: string): DraftFile;
  /** The text of a file that comes with keybound, by its path in the package. */
  packaged(path: string): Promise<string>;
  nameOf(path: string): string;
  folderOf(path: string): string;
  /** `path` as seen from `folder`. */
  within(folder: string, path: string): string;
  /** One spelling for all the ways to write a path. */
  absolute(path: string): string;
}

export interface OpenFile {
  readonly bytes: number;
  /** Shorter at the end of the file. */
  read(start: number, length: number): Uint8Array;
  close(): void;
}

/** A file being written. It takes its name only once it is whole. */
export interface DraftFile {
  append(bytes: Uint8Array): void;
  /** Returns the size in bytes. */
  finish(): number;
  /** Removes an unfinished file. Does nothing after `finish`. */
  discard(): void;
}

export interface StreamDecoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

export interface CodePages {
  exists(name: string): boolean;
  decoder(name: string): StreamDecoder;
  /** The likeliest first, with confidences from 0 to 100. */
  guess(sample: Uint8Array): { readonly name: string; readonly confidence: number }[];
}

/** `own` leaves the other cores to threads that have work. */
export type CompilingCores = 'all' | 'own';

export interface Solvers {
  /** Lets WebAssembly use fused multiply-add, where that takes a switch. */
  allowRelaxedSimd(): void;
  /** Has the WebAssembly that this call compiles start out optimised, where that can be asked for. */
  optimisingAtOnce<Result>(compile: () => Result, cores: CompilingCores): Result;
  highs(options: InitOptions): Promise<Highs>;
  glpk(): Promise<GLPK>;
}

export interface Threads {
  usableCores(): number;
  /** What one compute thread may take while every core has one, or 0 where that cannot be known. */
  memoryBytesEach(): number;
  /** A clock that counts the work of all threads, or the time that passes where that cannot be known. */
  cpuMs(): number;
  /** Has so many compute threads ready for `start` to take, one unless given. They keep no program running. */
  prepare(count?: number): void;
  /** Runs keybound's own compute thread, unless `entry` names another module. */
  start(listeners: ThreadListeners, entry?: URL): Thread;
  /** Within a thread: listens to its owner, and returns the way to answer. */
  serve(onMessage: (message: unknown) => void): Post;
}

export type Post = (message: unknown, transfer?: ArrayBuffer[]) => void;

export interface ThreadListeners {
  readonly onMessage: (message: unknown) => void;
  /** `how` completes "a compute thread …". */
  readonly onEnd: (how: string, cause?: unknown) => void;
}

export interface Thread {
  readonly post: Post;
  end(): Promise<void>;
}

export interface StateRequest {
  readonly folder: string;
  readonly problemHash: string;
  readonly certify: boolean;
  readonly onNote: (text: string) => void;
}

export interface SavableSearch {
  /** Whether it gave up the trees of its snapshot. */
  readonly restarted: boolean;
  snapshot(): Uint8Array;
}

/** Where a search is saved. It is held by one search alone, until `close`. */
export interface SavedState {
  /** Whether pieces are kept. A search that began to keep them goes on, or those so far would be lost. */
  readonly certify: boolean;
  /** Hands over what was saved, once, so that a large snapshot does not stay in memory. */
  takeSaved(): { readonly snapshot: Uint8Array; readonly warmStarts: readonly WarmStart[] } | undefined;
  /** Brings the store in line with a new or restored search, and replays that search's pieces. */
  begin(search: SavableSearch, isResumed: boolean, onProof?: (piece: Uint8Array) => void): Promise<void>;
  keepProof(piece: Uint8Array): void;
  saveIfDue(search: SavableSearch): void;
  saveLast(search: SavableSearch, warmStarts: readonly WarmStart[]): Promise<void>;
  close(): Promise<void>;
}
