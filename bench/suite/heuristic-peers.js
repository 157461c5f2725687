// The quality of the best solution after a short time, beside SciPy's heuristics.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findInstance, readMatrices } from './instances.js';
import { measureJson, projectPath, pythonWith } from './processes.js';
import { solve } from './solve.js';
import { markdownTable, median, percent } from './tables.js';

const INSTANCES = ['case1', 'bur26a', 'chr25a', 'tai25b', 'nug30', 'tai40a'];
const SECONDS = 1;
const SOLVERS = { keybound: 'keybound', faq: 'SciPy FAQ', '2opt': 'SciPy 2-opt' };

async function compare(name, context) {
  const instance = findInstance(context.data, name);
  const matrices = join(context.scratch, 'matrices.json');
  writeFileSync(matrices, JSON.stringify(readMatrices(instance)));
  const script = [pythonWith('scipy'), projectPath('bench/suite/scipy-qap.py'), matrices];
  const excess = {};
  for (const solver of Object.keys(SOLVERS)) {
    const { objective } = await (solver === 'keybound'
      ? solve({ instance: name, workers: 1, limitSeconds: SECONDS }, context)
      : measureJson([...script, solver, String(SECONDS), String(context.seed)], 120));
    excess[solver] = Math.round(1e9 * ((objective ?? Infinity) / instance.bestKnown - 1)) / 1e9;
  }
  return excess;
}

export const heuristicPeers = {
  name: 'heuristic',
  title: `Cost above the best known, after ${SECONDS} s`,
  cases: INSTANCES.map((name) => ({
    id: `heuristic:${name}`,
    quick: name === 'case1',
    run: (context) => compare(name, context),
  })),
  render(records) {
    const rows = INSTANCES.flatMap((name) => {
      const runs = records[`heuristic:${name}`]?.runs;
      if (!runs) return [];
      const medians = Object.keys(SOLVERS).map((solver) =>
        median(runs.map((run) => run[solver] ?? Infinity)),
      );
      return [[name, ...medians.map(percent), runs.length]];
    });
    return rows.length > 0 && markdownTable(['instance', ...Object.values(SOLVERS), 'runs'], rows);
  },
};
