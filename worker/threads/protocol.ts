// What a compute thread and its owner post to each other. Tasks and outcomes travel as protobuf.
import type { Outcome } from '../../proto/search-messages.js';
import type { Solution, WarmStart } from '../../solver/problem.js';

export interface EncodedProblem {
  /** Equal keys mean equal problems. */
  readonly key: string;
  readonly bytes: Uint8Array;
  /** Has its tasks compute this one bound, in place of a search. */
  readonly boundMethod?: string;
}

export interface TaskResult {
  readonly outcome: Outcome;
  readonly warmStarts: readonly WarmStart[];
}

export type ThreadRequest =
  | { readonly type: 'open'; readonly problem: EncodedProblem }
  | { readonly type: 'close'; readonly problemKey: string }
  | {
      readonly type: 'run';
      readonly problemKey: string;
      readonly task: Uint8Array;
      readonly warmStart?: Uint8Array;
      /** The memory of the thread's `Signals`. */
      readonly signals: ArrayBufferLike;
      /** The kernels of other threads, which this one may help during its task. */
      readonly kernels: readonly WebAssembly.Memory[];
    };

export type ThreadReply =
  | { readonly type: 'bound'; readonly bound: number }
  | { readonly type: 'done'; readonly share: number }
  | { readonly type: 'kernel'; readonly memory: WebAssembly.Memory }
  | { readonly type: 'solution'; readonly solution: Solution }
  | { readonly type: 'outcome'; readonly outcome: Uint8Array; readonly warmStarts: readonly WarmStart[] }
  | { readonly type: 'failure'; readonly name: string; readonly message: string; readonly stack?: string };

/** Posting a view would copy all the memory behind it, be that a buffer pool or a WebAssembly heap. */
export function ownCopy(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}

/** For bytes that nobody else holds: a copy only if their memory holds more. */
export function movable(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const { buffer } = bytes;
  return buffer instanceof ArrayBuffer && buffer.byteLength === bytes.length
    ? new Uint8Array(buffer)
    : ownCopy(bytes);
}
