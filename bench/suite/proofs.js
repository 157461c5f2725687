// Times to a proof, on the paper's keyboards and on QAPLIB.
import { benchScript, measureJson } from './processes.js';
import { describeTime, isFinished, medianRun, solve } from './solve.js';
import { markdownTable, megabytes, ratio, seconds } from './tables.js';

const proof = (instance, limitSeconds, quick) => ({
  id: instance,
  work: instance,
  instance,
  limitSeconds,
  quick,
});

const SOLVES = [
  { ...proof('case1', 30, true), id: 'case1-gap', work: 'case1, to 1%', gap: '1%' },
  proof('case1', 60),
  proof('case2-like', 120),
  proof('case3-like', 120),
  ...['a', 'b', 'c', 'd'].map((letter) => proof(`bur26${letter}`, 60)),
  ...['nug15', 'had16', 'tai15a', 'had20', 'els19', 'chr25a', 'tai20b'].map((name) => proof(name, 30, true)),
  proof('nug20', 60),
  proof('nug25', 300),
  proof('kra30a', 300),
];

const RELABELLED = ['case1', 'bur26a', 'had20', 'nug20'];

function solveCase(work, changes = {}) {
  const run = (context) => solve({ ...work, ...changes }, context);
  return { id: changes.id ?? work.id, quick: !changes.id && work.quick, run };
}

const named = (id) => SOLVES.find((work) => work.id === id);

function finishedSeconds(record) {
  const run = medianRun(record?.runs);
  return run && isFinished(run) ? run.seconds : NaN;
}

export const proofs = {
  name: 'proofs',
  title: "The paper's keyboards and QAPLIB",
  cases: [
    { id: 'eigen', quick: true, run: () => measureJson(benchScript('eigen.js', '--json'), 120) },
    ...SOLVES.map((work) => solveCase(work)),
  ],
  render(records) {
    const rows = SOLVES.flatMap(({ id, work }) => {
      const run = medianRun(records[id]?.runs);
      if (!run) return [];
      const usage = [seconds(run.cpuSeconds), megabytes(run.megabytes), records[id].runs.length];
      return [[work, describeTime(run), ...usage]];
    });
    const eigen = medianRun(records.eigen?.runs, 'ratio');
    const header = ['problem', 'proven in', 'CPU', 'peak memory', 'runs'];
    return [
      rows.length > 0 && markdownTable(header, rows),
      eigen && `An eigendecomposition of order 626 takes ${ratio(eigen.ratio)} LAPACK's time.`,
    ]
      .filter(Boolean)
      .join('\n\n');
  },
};

export const relabelled = {
  name: 'relabelled',
  title: 'Relabelled copies',
  cases: RELABELLED.map((id) => solveCase(named(id), { id: `relabelled:${id}`, relabelled: true })),
  render(records) {
    const rows = RELABELLED.filter((id) => records[`relabelled:${id}`]?.runs).map((id) => {
      const copy = records[`relabelled:${id}`];
      return [id, ratio(finishedSeconds(copy) / finishedSeconds(records[id])), copy.runs.length];
    });
    return rows.length > 0 && markdownTable(['problem', "time against the original's", 'copies'], rows);
  },
};
