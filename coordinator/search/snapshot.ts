import { platform } from '#platform';
import { keybound } from '../../proto/generated/messages.js';
import {
  decodeAs,
  readAmount,
  readCost,
  readGuess,
  readStatistics,
  unwrapSolution,
  wrapSolution,
} from '../../proto/search-codec.js';
import { InputError } from '../../solver/errors.js';
import type { SearchStatistics, Solution } from '../../solver/problem.js';
import type { HeuristicTotals } from './heuristic-tasks.js';
import { ID_BYTES, PooledNode } from './pooled-node.js';
import type { HistoryPoint } from './types.js';

const { v1 } = keybound;
const SNAPSHOT_VERSION = 1;
const NODES_PER_BATCH = 500;

export interface SavedTree {
  readonly closedBound: number;
  readonly work: number;
  readonly openNodes: readonly PooledNode[];
}

export interface Snapshot {
  readonly incumbent?: Solution;
  readonly bound: number;
  readonly unbounded: boolean;
  readonly gap: number;
  readonly certify: boolean;
  readonly seconds: number;
  readonly statistics: SearchStatistics;
  readonly notes: readonly string[];
  readonly history: readonly HistoryPoint[];
  readonly heuristics: HeuristicTotals;
  readonly duplicates: number;
  readonly trees: readonly SavedTree[];
}

/** Protobuf messages merge when concatenated, so a large pool goes batch by batch into one buffer. */
export function encodeSnapshot(snapshot: Snapshot): Uint8Array {
  const head = v1.Snapshot.encode({
    ...snapshot,
    version: SNAPSHOT_VERSION,
    incumbent: wrapSolution(snapshot.incumbent),
    notes: [...snapshot.notes],
    history: [...snapshot.history],
    heuristicTasks: snapshot.heuristics.tasks,
    heuristicWork: snapshot.heuristics.work,
    heuristicWorkAtImprovement: snapshot.heuristics.workAtImprovement,
    trees: snapshot.trees.map(({ closedBound, work }) => ({ closedBound, work })),
  }).finish();
  const nodes = snapshot.trees.flatMap((tree) => tree.openNodes);
  const tail = v1.Snapshot.encode({ openCount: nodes.length }).finish();
  // A node takes less here than in the pool. The pages left over are never touched.
  const bytes = new Uint8Array(nodes.reduce((sum, node) => sum + node.bytes, head.length + tail.length));
  let length = 0;
  const append = (part: Uint8Array): void => {
    bytes.set(part, length);
    length += part.length;
  };
  append(head);
  snapshot.trees.forEach(({ openNodes }, tree) => {
    for (let start = 0; start < openNodes.length; start += NODES_PER_BATCH) {
      const batch = encodeBatch(tree, openNodes.slice(start, start + NODES_PER_BATCH));
      append(v1.Snapshot.encode({ batches: [batch] }).finish());
    }
  });
  append(tail);
  return bytes.subarray(0, length);
}

/** Throws InputError for a newer version, and MalformedMessageError for damage. */
export function decodeSnapshot(bytes: Uint8Array): Snapshot {
  const message = decodeAs('snapshot', () => v1.Snapshot.decode(bytes));
  if (message.version > SNAPSHOT_VERSION) {
    throw new InputError(
      `the search was saved by a newer keybound (format ${message.version}; this one reads ${SNAPSHOT_VERSION})`,
    );
  }
  return decodeAs('snapshot', () => {
    const trees = message.trees.map((tree) => ({
      closedBound: readCost(tree.closedBound, 'closed bound'),
      work: tree.work ?? 0,
      openNodes: [] as PooledNode[],
    }));
    for (const bytes of message.batches) {
      const batch = v1.SavedNodes.decode(bytes);
      trees[batch.tree].openNodes.push(...readBatch(batch));
    }
    const openCount = trees.reduce((count, tree) => count + tree.openNodes.length, 0);
    if (trees.length === 0 || message.openCount !== openCount) throw new Error('it is incomplete');
    return {
      incumbent: unwrapSolution(message.incumbent),
      bound: readCost(message.bound, 'bound'),
      unbounded: message.unbounded,
      gap: readAmount(message.gap, 'gap'),
      certify: message.certify,
      seconds: readAmount(message.seconds, 'time'),
      statistics: readStatistics(message.statistics),
      notes: message.notes,
      history: message.history.map((point) => ({
        seconds: point.seconds ?? 0,
        objective: point.objective ?? 0,
        bound: point.bound ?? 0,
        nodes: point.nodes ?? 0,
      })),
      heuristics: {
        tasks: message.heuristicTasks,
        work: message.heuristicWork,
        workAtImprovement: message.heuristicWorkAtImprovement,
      },
      duplicates: message.duplicates,
      trees,
    };
  });
}

function encodeBatch(tree: number, nodes: readonly PooledNode[]): Uint8Array {
  return v1.SavedNodes.encode({
    tree,
    ids: platform.bytes.fromText(nodes.map((node) => node.id).join(''), 'hex'),
    states: platform.bytes.fromText(nodes.map((node) => node.state).join(''), 'latin1'),
    stateLengths: nodes.map((node) => node.state.length),
    bounds: nodes.map((node) => node.bound),
    depths: nodes.map((node) => node.depth),
    warmStartKeys: nodes.map((node) => node.warmStartKey ?? ''),
    forecasts: nodes.some((node) => node.forecast) ? nodes.map((node) => node.forecast ?? 0) : [],
  }).finish();
}

function readBatch(batch: keybound.v1.SavedNodes): PooledNode[] {
  const { ids, states, stateLengths, bounds, depths, warmStartKeys, forecasts } = batch;
  let end = 0;
  const nodes = stateLengths.map(
    (length, index) =>
      new PooledNode(platform.bytes.toText(ids.subarray(index * ID_BYTES, (index + 1) * ID_BYTES), 'hex'), {
        state: states.subarray(end, (end += length)),
        bound: readCost(bounds[index], 'node bound'),
        depth: depths[index] ?? 0,
        warmStartKey: warmStartKeys[index] || undefined,
        forecast: readGuess(forecasts[index]),
      }),
  );
  if (end !== states.length || ids.length !== nodes.length * ID_BYTES) throw new Error('its columns differ');
  return nodes;
}
