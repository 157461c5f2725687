import { platform } from '#platform';
import type { Expansion, SearchControl, Searcher, SearchNode, WarmStart, Work } from '../../problem.js';
import { decodeState, encodeState } from '../bounds/dnn-codec.js';
import type { DnnState } from '../bounds/dnn-state.js';
import { type CostModel, createCostModel } from '../cost-model.js';
import { createQapHeuristic } from '../heuristic/index.js';
import type { Qap } from '../instance.js';
import { packMask, unpackMask } from '../mask.js';
import { decodeSparseState, encodeSparseState, type SparseState } from '../sparse/state.js';
import { createSymmetryFinder, type SymmetryFinder } from '../symmetry.js';
import { Ladder, type Rungs } from './ladder.js';
import { precisionNotesFor } from './precision-notes.js';
import { TaskBooks } from './task.js';
import { type MaskedNode, Visit } from './visit.js';

const WARM_START_KEY_BYTES = 20;

export class QapSearcher implements Searcher {
  private readonly model: CostModel;
  /** A thread that only helps, or looks for solutions, needs none. */
  private symmetry?: SymmetryFinder;
  private readonly ladder: Ladder;
  private readonly precisionNotes: (cutoff: number) => string[];

  constructor(
    private readonly qap: Qap,
    rungs?: Rungs,
  ) {
    this.model = createCostModel(qap);
    this.precisionNotes = precisionNotesFor(this.model);
    this.ladder = new Ladder(this.model, createQapHeuristic(qap), rungs);
  }

  expand(work: Work, control: SearchControl): Expansion {
    const task = new TaskBooks(this.model, work, control);
    const { node } = work;
    const { heuristicShare } = this.ladder;
    if (!node) {
      if (!task.shouldStop()) heuristicShare.run(task, work.budget);
      return task.finish({ open: [], warmStarts: [] });
    }
    if (work.heuristics && node.bound === -Infinity) heuristicShare.runFirst(task);

    const mask = unpackMask(node.state, this.qap.size);
    const sparseStart = work.warmStart && decodeSparseState(work.warmStart);
    const warmStart = work.warmStart && !sparseStart ? decodeState(work.warmStart) : undefined;
    const open = this.searchDepthFirst(task, {
      mask,
      bound: node.bound,
      depth: node.depth,
      warmStart,
      sparseStart,
      forecast: node.forecast,
    });
    for (const note of this.precisionNotes(task.cutoff())) task.notes.add(note);
    if (open.length > 0) heuristicShare.catchUp(task);
    return task.finish(encodeNodes(open, warmStart ?? sparseStart, node.warmStartKey));
  }

  dispose(): void {}

  private searchDepthFirst(task: TaskBooks, root: MaskedNode): MaskedNode[] {
    const symmetry = (this.symmetry ??= createSymmetryFinder(this.qap));
    const stack = [root];
    const isOpen = (node: MaskedNode): boolean => {
      if (node.bound < task.cutoff()) return true;
      task.close(node.bound);
      return false;
    };
    do {
      const node = stack.pop()!;
      if (!isOpen(node)) continue;
      task.waitingBound = stack.reduce((least, other) => Math.min(least, other.bound), Infinity);
      const visit = new Visit(this.model, symmetry, task, node);
      if (!visit.hasEnded) this.ladder.climb(visit);
      stack.push(...visit.successors!.toReversed());
    } while (stack.length > 0 && task.spent < task.work.budget && task.nodesLeft > 0 && !task.shouldStop());
    return stack.reverse().filter(isOpen);
  }
}

/** The state that came with the task keeps its key, and is not sent back. */
function encodeNodes(
  nodes: MaskedNode[],
  given?: DnnState | SparseState,
  givenKey?: string,
): Pick<Expansion, 'open' | 'warmStarts'> {
  const keys = new Map([[given, given && givenKey]]);
  const warmStarts: WarmStart[] = [];
  const open = nodes.map(({ mask, bound, depth, forecast, ...starts }): SearchNode => {
    const warmStart = starts.warmStart ?? starts.sparseStart;
    if (warmStart && !keys.has(warmStart)) {
      const data = 'rivals' in warmStart ? encodeSparseState(warmStart) : encodeState(warmStart);
      const key = platform.bytes.toText(
        platform.bytes.sha256([data]).subarray(0, WARM_START_KEY_BYTES),
        'hex',
      );
      keys.set(warmStart, key);
      warmStarts.push({ key, data });
    }
    return { state: packMask(mask), bound, depth, warmStartKey: keys.get(warmStart), forecast };
  });
  return { open, warmStarts };
}
