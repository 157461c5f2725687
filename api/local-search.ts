import { platform } from '#platform';
import { Search } from '../coordinator/search/search.js';
import type { SearchReport, SearchResult } from '../coordinator/search/types.js';
import type { SavedState } from '../platform/platform.js';
import { encodeProblem, problemKeyOf } from '../proto/problem-codec.js';
import { InputError } from '../solver/errors.js';
import type { Solution } from '../solver/problem.js';
import { openProblem, type ProblemSpec } from '../solver/spec.js';
import { HEURISTIC_SHARE } from '../solver/tuning.js';
import { ComputePool } from '../worker/compute-pool.js';
import { driveSearch } from './drive-search.js';

export type { SearchReport };

/** Enough for the next nodes to go on where they stopped, and quick to write. */
const SAVED_WARM_START_BYTES = 32 * 2 ** 20;

export interface LocalSearchOptions {
  readonly gap?: number;
  /** Both limits count from this call, also when it resumes a search. */
  readonly timeLimitSeconds?: number;
  readonly nodeLimit?: number;
  readonly workers?: number;
  /** How many of the workers may be busy now, where searches share the cores. Asked ten times a second. */
  readonly usableWorkers?: () => number;
  readonly seed?: number;
  readonly heuristics?: boolean;
  readonly starts?: readonly Solution[];
  /** Saves the search here, and resumes what it holds. */
  readonly stateFolder?: string;
  /** Ends the search with the status `interrupted`. */
  readonly signal?: AbortSignal;
  /** Called ten times a second. */
  readonly onProgress?: (report: SearchReport) => void;
  readonly onNote?: (text: string) => void;
  /** Asks for the pieces of a certificate. Those of a resumed search come first. */
  readonly onProof?: (piece: Uint8Array) => void;
}

/** Searches on compute threads of this program. */
export async function searchLocally(
  spec: ProblemSpec,
  options: LocalSearchOptions = {},
): Promise<SearchResult> {
  const startedMs = performance.now();
  const {
    gap = 0,
    seed = 1,
    heuristics = true,
    workers = platform.threads.usableCores(),
    starts = [],
  } = options;
  const { timeLimitSeconds, nodeLimit, stateFolder, onNote, onProof } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError('workers must be a whole number above 0');
  const isLarge = spec.kind === 'qap' && spec.qap.size >= HEURISTIC_SHARE.leastSharedSize;
  const { usableWorkers = () => workers } = options;
  // The root's first helper. Starting more would hold the root up.
  if (isLarge && usableWorkers() > 1) platform.threads.prepare(2);
  const bytes = encodeProblem(spec);
  const encoded = { key: problemKeyOf(bytes), bytes };
  const pool = new ComputePool({ threads: workers });
  let state: SavedState | undefined;
  try {
    pool.prepare(encoded);
    const problem = await openProblem(spec);
    if (starts.some((start) => problem.evaluate(start) === undefined)) {
      throw new InputError('the starting solution is not feasible for this problem');
    }
    if (stateFolder !== undefined) {
      state = await platform.openState({
        folder: stateFolder,
        problemHash: encoded.key,
        certify: onProof !== undefined,
        onNote: (text) => onNote?.(text),
      });
    }
    const certify = state?.certify ?? onProof !== undefined;
    const settings = { gap, seed, heuristics, certify, timeLimitSeconds, nodeLimit, renewLimits: true };
    const restore = async (): Promise<Search> => {
      const saved = state?.takeSaved();
      const restored = new Search(problem, settings, saved?.snapshot);
      await state?.begin(restored, saved !== undefined, onProof);
      for (const { key, data } of saved?.warmStarts ?? []) pool.warmStarts.set(encoded.key, key, data);
      if (saved) onNote?.(`resuming the search saved in ${stateFolder}`);
      return restored;
    };
    const search = await restore();

    const result = await driveSearch(search, pool, encoded, {
      workers: usableWorkers,
      isLarge,
      starts,
      startedMs,
      signal: options.signal,
      onNote,
      onProof: (piece) => {
        state?.keepProof(piece);
        onProof?.(piece);
      },
      onTick: () => {
        options.onProgress?.(search.report());
        state?.saveIfDue(search);
      },
    });
    void pool.close();
    await state?.saveLast(search, pool.warmStarts.mostUrgent(encoded.key, SAVED_WARM_START_BYTES));
    return result;
  } finally {
    // Not awaited: the result need not wait for a thread to unwind.
    void pool.close();
    await state?.close();
  }
}
