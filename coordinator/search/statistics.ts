import type { SearchStatistics } from '../../solver/problem.js';

export const NO_STATISTICS: SearchStatistics = { nodes: 0, nodesByOutcome: {}, secondsByMethod: {} };

export function addStatistics(total: SearchStatistics, more: SearchStatistics): SearchStatistics {
  return {
    nodes: total.nodes + more.nodes,
    nodesByOutcome: addAmounts(total.nodesByOutcome, more.nodesByOutcome),
    secondsByMethod: addAmounts(total.secondsByMethod, more.secondsByMethod),
  };
}

type Amounts<Name extends string> = Partial<Record<Name, number>>;

function addAmounts<Name extends string>(total: Amounts<Name>, more: Amounts<Name>): Amounts<Name> {
  const sum = { ...total };
  for (const name in more) sum[name] = (sum[name] ?? 0) + (more[name] ?? 0);
  return sum;
}
