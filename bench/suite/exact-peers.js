// Integer programming solvers on the models that `keybound model` exports, beside keybound on one worker.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findInstance } from './instances.js';
import { keybound, measure, measureJson, projectPath, Unavailable } from './processes.js';
import { medianRun, solve } from './solve.js';
import { cost, markdownTable, megabytes, percent, seconds } from './tables.js';

const INSTANCES = ['nug8', 'nug12', 'case1'];
const MODELS = { kb: 'Kaufman-Broeckx', rlt1: 'RLT1' };

/** Neither solver looks at the clock in every phase. */
const killSeconds = (limit) => 1.5 * limit + 3;

function runHighs(model, limit) {
  return measureJson(
    [process.execPath, projectPath('bench/suite/highs.js'), model, String(limit)],
    killSeconds(limit),
  );
}

export function readCbcLog(log) {
  const figure = (label) => Number(new RegExp(`^${label}:\\s+(\\S+)`, 'm').exec(log)?.[1]);
  const objective = figure('Objective value');
  if (/^Result - Optimal solution found/m.test(log))
    return { status: 'optimal', objective, bound: objective };
  return { status: 'limit', objective, bound: figure('Lower bound') };
}

async function runCbc(model, limit) {
  if (spawnSync('cbc', ['-quit']).error) throw new Unavailable('cbc is not installed');
  const command = ['cbc', model, '-seconds', String(limit), '-ratioGap', '1e-6', '-solve'];
  const { stdout, killed, ...usage } = await measure(command, killSeconds(limit));
  return { ...(killed ? { status: 'killed' } : readCbcLog(stdout)), ...usage };
}

async function exportModel(instance, method, { data, scratch }) {
  const path = join(scratch, `${instance}-${method}.mps`);
  if (!existsSync(path)) {
    await measure(
      keybound('model', findInstance(data, instance).path, '--method', method, '--out', path),
      300,
    );
  }
  return path;
}

const cases = INSTANCES.flatMap((instance) =>
  [
    {
      id: `exact:${instance}:keybound`,
      solver: 'keybound',
      run: (context) => solve({ instance, workers: 1, limitSeconds: context.peerSeconds }, context),
    },
    ...Object.entries({ HiGHS: runHighs, CBC: runCbc }).flatMap(([solver, runPeer]) =>
      Object.entries(MODELS).map(([method, model]) => ({
        id: `exact:${instance}:${solver.toLowerCase()}-${method}`,
        solver: `${solver} on ${model}`,
        run: async (context) => runPeer(await exportModel(instance, method, context), context.peerSeconds),
      })),
    ),
  ].map((entry) => ({ ...entry, instance, once: true, quick: instance === 'nug8' })),
);

export const exactPeers = {
  name: 'exact',
  title: 'Against integer programming solvers',
  cases,
  render(records) {
    const rows = cases.flatMap(({ id, instance, solver }) => {
      const run = medianRun(records[id]?.runs);
      if (!run) return [];
      const objective = run.objective ?? NaN;
      const gap = run.status === 'optimal' ? 0 : (objective - (run.bound ?? NaN)) / Math.abs(objective);
      const figures = [
        cost(objective),
        cost(run.bound),
        percent(gap),
        seconds(run.seconds),
        megabytes(run.megabytes),
      ];
      return [[instance, solver, run.status, ...figures]];
    });
    const header = ['instance', 'solver', 'status', 'cost', 'bound', 'gap', 'time', 'peak memory'];
    return rows.length > 0 && markdownTable(header, rows);
  },
};
