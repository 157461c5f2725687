import { platform } from '#platform';
import type { SearchNode } from '../../solver/problem.js';

export const ID_BYTES = 12;
/** What a node takes beside its state: the object, its id, and its entries in the index and the heaps. */
const OVERHEAD_BYTES = 268;

/**
 * Names a node by its parent and its rank there. Two runs of a task may split it differently, so the
 * content counts too: an outcome for one run's child can never settle another's.
 */
export function nodeId(parentId: string, rank: number, node: SearchNode): string {
  const hash = platform.bytes.sha256([`${parentId}/${rank}/${node.bound}/`, node.state]);
  return platform.bytes.toText(hash.subarray(0, ID_BYTES), 'hex');
}

/** A node that no outcome has settled, in a form that a million can take. */
export class PooledNode {
  /** One character for each byte. A string costs some 200 bytes less than a typed array. */
  readonly state: string;
  readonly bound: number;
  readonly depth: number;
  readonly warmStartKey: string | undefined;
  readonly forecast: number | undefined;
  boundPlace = 0;
  depthPlace = 0;

  constructor(
    readonly id: string,
    node: SearchNode,
    /** Above 0 for a node that a task could not get into, so that the next one has longer. */
    readonly leastBudget = 0,
  ) {
    this.state = packState(node.state);
    this.bound = node.bound;
    this.depth = node.depth;
    this.warmStartKey = node.warmStartKey;
    this.forecast = node.forecast;
  }

  get bytes(): number {
    return OVERHEAD_BYTES + this.state.length + (this.warmStartKey ? 40 + this.warmStartKey.length : 0);
  }

  hasState(state: Uint8Array): boolean {
    return this.state === packState(state);
  }

  unpack(): SearchNode {
    const { bound, depth, warmStartKey, forecast } = this;
    return { state: platform.bytes.fromText(this.state, 'latin1'), bound, depth, warmStartKey, forecast };
  }
}

function packState(state: Uint8Array): string {
  return platform.bytes.toText(state, 'latin1');
}
