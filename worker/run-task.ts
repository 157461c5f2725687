import type { Task } from '../proto/search-messages.js';
import { cutoffFor } from '../solver/cutoff.js';
import type { Problem, Searcher, SearchControl, Solution } from '../solver/problem.js';
import type { TaskResult } from './threads/protocol.js';

/** A task's line to the outside. `cutoff` is the coordinator's, without the task's own solutions. */
export type TaskLink = SearchControl;

/** Runs one task to its outcome. It blocks the thread. */
export function runTask(
  problem: Problem,
  searcher: Searcher,
  task: Task,
  link: TaskLink,
  warmStart?: Uint8Array,
): TaskResult {
  let best: Solution | undefined;
  let bestCost = (task.incumbent && problem.evaluate(task.incumbent)) ?? Infinity;
  let ownCutoff = task.cutoff;
  let bound = -Infinity;
  const keepIfBetter = (solution: Solution): boolean => {
    const cost = problem.evaluate(solution);
    if (cost === undefined || !(cost < bestCost)) return false;
    best = Array.from(solution);
    bestCost = cost;
    ownCutoff = Math.min(ownCutoff, cutoffFor(cost, task.gap, problem.granularity));
    return true;
  };
  const control: SearchControl = {
    cutoff: () => Math.min(ownCutoff, link.cutoff()),
    shouldStop: () => link.shouldStop(),
    reportBound: (reported) => {
      if (reported > bound) link.reportBound((bound = reported));
    },
    reportDoneShare: (share) => link.reportDoneShare?.(share),
    helpedMs: () => link.helpedMs?.() ?? 0,
    askForHelp: (memory) => link.askForHelp?.(memory),
    reportSolution: (solution) => {
      if (keepIfBetter(solution)) link.reportSolution(best as Solution);
    },
  };

  const { warmStarts, solutions, ...expansion } = searcher.expand({ ...task, warmStart }, control);
  solutions.forEach(keepIfBetter);
  const work =
    expansion.work ?? (task.node ? Math.min(task.budget, expansion.statistics.nodes) : task.budget);
  const named = new Set(expansion.open.map((node) => node.warmStartKey));
  return {
    outcome: { ...expansion, taskId: task.id, solutions: best ? [best] : [], work },
    warmStarts: warmStarts.filter(({ key }) => named.has(key)),
  };
}
