// Problems that have no target, under the same defaults: other languages and more of QAPLIB.
import { medianRun, solve } from './solve.js';
import { cost, markdownTable, megabytes, percent, seconds } from './tables.js';

const LIMIT_SECONDS = 20;
const PROBLEMS = [
  ...['english', 'french', 'german', 'russian', 'spanish'].map((language) => ({
    name: language,
    label: `${language} on the iso board, to 1%`,
    design: ['--board', 'iso', '--corpus', language, '--model', 'fitts'],
    gap: '1%',
  })),
  ...['chr20a', 'esc16a', 'esc16b', 'lipa20a', 'nug18', 'tai20a', 'tai25b', 'kra30a', 'nug30'].map(
    (instance) => ({
      name: instance,
      label: instance,
      instance,
    }),
  ),
];

export const others = {
  name: 'others',
  title: 'Other problems',
  cases: PROBLEMS.map((problem) => ({
    id: `others:${problem.name}`,
    once: true,
    run: (context) => solve({ ...problem, limitSeconds: LIMIT_SECONDS }, context),
  })),
  render(records) {
    const rows = PROBLEMS.flatMap(({ name, label }) => {
      const run = medianRun(records[`others:${name}`]?.runs);
      if (!run) return [];
      return [
        [
          label,
          run.status,
          cost(run.objective),
          percent(run.gap),
          seconds(run.seconds),
          megabytes(run.megabytes),
        ],
      ];
    });
    return (
      rows.length > 0 &&
      markdownTable(['problem', 'status', 'cost', 'proven gap', 'time', 'peak memory'], rows)
    );
  },
};
