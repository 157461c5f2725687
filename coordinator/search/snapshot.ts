import { keybound } from '../../proto/generated/messages.js';
import {
  decodeAs,
  readAmount,
  readCost,
  readKey,
  readNode,
  readStatistics,
  unwrapSolution,
  wrapSolution,
} from '../../proto/search-codec.js';
import { InputError } from '../../solver/errors.js';
import type { SearchStatistics, Solution } from '../../solver/problem.js';
import type { HeuristicTotals } from './heuristic-tasks.js';
import { OpenNode } from './open-node.js';
import type { HistoryPoint } from './types.js';

const { v1 } = keybound;
const SNAPSHOT_VERSION = 1;
const NODES_PER_BATCH = 2000;

export interface SavedTree {
  readonly closedBound: number;
  readonly work: number;
  readonly openNodes: Iterable<OpenNode>;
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

export function encodeSnapshot(snapshot: Snapshot): Uint8Array {
  let openCount = 0;
  const trees = snapshot.trees.map(({ closedBound, work, openNodes }) => {
    const batches: Uint8Array[] = [];
    const nodes: keybound.v1.SavedNode.$Properties[] = [];
    const flush = (): void => {
      openCount += nodes.length;
      batches.push(v1.SavedNodes.encode({ nodes: nodes.splice(0) }).finish());
    };
    for (const node of openNodes) {
      if (nodes.push({ id: node.id, node: node.unpack() }) === NODES_PER_BATCH) flush();
    }
    if (nodes.length > 0) flush();
    return { closedBound, work, batches };
  });
  return v1.Snapshot.encode({
    ...snapshot,
    version: SNAPSHOT_VERSION,
    incumbent: wrapSolution(snapshot.incumbent),
    notes: [...snapshot.notes],
    history: [...snapshot.history],
    heuristicTasks: snapshot.heuristics.tasks,
    heuristicWork: snapshot.heuristics.work,
    heuristicWorkAtImprovement: snapshot.heuristics.workAtImprovement,
    trees,
    openCount,
  }).finish();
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
      openNodes: (tree.batches ?? []).flatMap(decodeBatch),
    }));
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

function decodeBatch(batch: Uint8Array): OpenNode[] {
  const { nodes } = v1.SavedNodes.decode(batch);
  return nodes.map(({ id, node }) => new OpenNode(readKey(id, 'node id'), readNode(node ?? {})));
}
