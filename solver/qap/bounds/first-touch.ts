// The first touch of a page is slow, and a thread that helps with a node is likely to get one of its children next.
import { Arena } from '../../kernels/arena.js';
import { ownMemory } from './kernel.js';

const PAGE_BYTES = 4096;
/** Enough for the nodes of a short proof. Larger ones take so long that their pages do not matter. */
const AHEAD_BYTES = 16 * 2 ** 20;

let ahead: Uint8Array | undefined;
let touchedBytes = 0;

/** Touches one more page of the thread's own kernel, and changes nothing in it. False if none was left. */
export function touchNextPage(): boolean {
  if (touchedBytes >= AHEAD_BYTES) return false;
  ahead ??= new Arena(ownMemory(), 0).scratch(Uint8Array, AHEAD_BYTES).values;
  Atomics.or(ahead, touchedBytes, 0);
  touchedBytes += PAGE_BYTES;
  return true;
}
