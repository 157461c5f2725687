// How long a task may run, in work units of roughly a millisecond.

const SHORTEST_NODE_BUDGET = 20;
const LONGEST_NODE_BUDGET = 1000;
/** Added for each node that waits per worker. */
const BUDGET_PER_SPARE_NODE = 10;
const SHORTEST_HEURISTIC_BUDGET = 25;
const LONGEST_HEURISTIC_BUDGET = 200;
/** With this much budget for each task that is out, about 1,000 outcomes a second come in at most. */
const BUDGET_PER_TASK_OUT = 1;

/** Short while workers could run dry, so that subtrees spread; long once there is work for all. */
export function nodeBudget(waitingNodes: number, workers: number, tasksOut: number): number {
  const spareNodes = Math.max(0, waitingNodes / Math.max(1, workers) - 1);
  const budget = Math.min(LONGEST_NODE_BUDGET, SHORTEST_NODE_BUDGET + BUDGET_PER_SPARE_NODE * spareNodes);
  return Math.round(Math.max(budget, BUDGET_PER_TASK_OUT * tasksOut));
}

/** Grows with the effort so far, since what short runs can find has been found by then. */
export function heuristicBudget(heuristicWork: number, workers: number, tasksOut: number): number {
  const budget = Math.min(LONGEST_HEURISTIC_BUDGET, heuristicWork / (8 * Math.max(1, workers)));
  return Math.round(Math.max(SHORTEST_HEURISTIC_BUDGET, budget, BUDGET_PER_TASK_OUT * tasksOut));
}
