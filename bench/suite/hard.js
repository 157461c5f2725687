// QAPLIB's hard and large problems.
import { describeTime, isFinished, medianRun, solve } from './solve.js';
import { cost, markdownTable, megabytes, percent, seconds } from './tables.js';

/** `near` is a gap whose time is shown too. A run ends at its `gap`, if it has one. */
const SOLVES = [
  { instance: 'nug30', limitSeconds: 900 },
  { instance: 'tai30b', limitSeconds: 180 },
  { instance: 'tai35b', limitSeconds: 750, near: 0.01 },
  { instance: 'wil50', limitSeconds: 600, near: 0.015, gap: '1.06%' },
  { instance: 'tai50b', limitSeconds: 600, near: 0.015, gap: '0.73%' },
  { instance: 'sko100a', limitSeconds: 10 },
  { instance: 'esc32a', limitSeconds: 300 },
  { instance: 'esc64a', limitSeconds: 300 },
];

async function runSolve({ near, ...work }, context) {
  const { history, ...run } = await solve(work, context);
  const isNear = ({ objective, bound }) => objective !== null && bound >= (1 - near) * objective;
  return { ...run, nearSeconds: history.find(isNear)?.seconds };
}

export const hard = {
  name: 'hard',
  title: 'Hard and large problems',
  cases: SOLVES.map((work) => ({
    id: `hard:${work.instance}`,
    once: true,
    run: (context) => runSolve(work, context),
  })),
  render(records) {
    const rows = SOLVES.flatMap(({ instance, near, gap }) => {
      const run = medianRun(records[`hard:${instance}`]?.runs);
      if (!run) return [];
      const end = run.status === 'optimal' ? 'optimal' : gap;
      return [
        [
          instance,
          cost(run.objective),
          run.nearSeconds ? `${percent(near)} in ${seconds(run.nearSeconds)}` : '',
          isFinished(run) ? `${end} in ${describeTime(run)}` : describeTime(run),
          seconds(run.cpuSeconds),
          megabytes(run.megabytes),
        ],
      ];
    });
    const header = ['problem', 'cost', 'on the way', 'end', 'CPU', 'peak memory'];
    return rows.length > 0 && markdownTable(header, rows);
  },
};
