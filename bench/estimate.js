// How well a search foresees its end. Ten proofs of different kinds are recorded once, on one thread and against
// CPU time, and then replayed through the state machine. Recording takes about ten minutes. After a change to the
// solver, `--record` forgets the old recordings. Runs with different `--only` can go side by side.
//   node --import=tsx bench/estimate.js [--quick] [--only grid,market] [--record] [--traces FOLDER] [--data FOLDER]
//                                       [--least SECONDS] [--seed N]
// The estimate's constants were fitted with seeds 1 and 2. Another draws new problems, but for the keyboards and tai20a.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { dataFolder } from '../scripts/data-folder.js';
import { openProblem } from '../solver/spec.js';
import { projectPath } from '../test/support/cli.js';
import { markdownTable } from './suite/tables.js';
import { FAMILIES } from './support/proof-families.js';
import { recordTrace, replayTrace } from './support/search-trace.js';

const { values } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    only: { type: 'string' },
    record: { type: 'boolean' },
    traces: { type: 'string', default: projectPath('.cache/bench/traces') },
    data: { type: 'string', default: dataFolder() },
    seed: { type: 'string', default: '1' },
    least: { type: 'string', default: '20' },
  },
});
const seed = Number(values.seed);
const leastSeconds = Number(values.least);
const MOST_SECONDS = 5 * leastSeconds;
/** The time left is judged up to this share of the way. Beyond it, one task more or less is a factor of two. */
const LAST_JUDGED = 0.9;

function chosenFamilies() {
  if (!values.only) return values.quick ? FAMILIES.slice(0, 1) : FAMILIES;
  const ids = FAMILIES.map(({ id }) => id);
  return values.only.split(',').map((id) => {
    if (ids.includes(id)) return FAMILIES[ids.indexOf(id)];
    console.error(`--only takes ${ids.join(', ')}; not "${id}"`);
    process.exit(2);
  });
}

const pathOf = (family, name) => join(values.traces, `${family.id}-${name}-${seed}.json`);
const secondsOf = (trace) => trace?.events.at(-1).seconds;

/** Null for a proof that takes too long. */
async function traceOf(family, name) {
  const path = pathOf(family, name);
  if (!existsSync(path)) {
    const trace = await recordTrace(
      await openProblem(await family.spec(name, values.data, seed)),
      MOST_SECONDS,
    );
    console.error(`recorded ${family.id} ${name}: ${secondsOf(trace)?.toFixed(1) ?? 'over the limit'}`);
    writeFileSync(`${path}.part`, JSON.stringify(trace ?? null));
    renameSync(`${path}.part`, path);
  }
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** The first proof of a family that is long enough, and ends in time. */
async function findProof(family) {
  if (values.record) for (const name of family.cases) rmSync(pathOf(family, name), { force: true });
  for (const name of family.cases) {
    const trace = await traceOf(family, name);
    if (secondsOf(trace) >= leastSeconds) return { name, trace };
  }
  return undefined;
}

/** The estimates as multiples of the truth, at every hundredth of the way from a quarter on. None counts as 0. */
function judge(trace) {
  const reports = [...replayTrace(trace)];
  const { seconds: total, nodes } = reports.at(-1);
  const moments = Array.from({ length: 75 }, (_, index) => {
    const share = (25 + index) / 100;
    const { progress = 0, remainingSeconds = 0 } =
      reports.findLast(({ seconds }) => seconds <= share * total) ?? {};
    return { share, progress: progress / share, left: remainingSeconds / ((1 - share) * total) };
  });
  const left = moments.filter(({ share }) => share <= LAST_JUDGED).map((moment) => moment.left);
  return { total, nodes, progress: moments.map((moment) => moment.progress), left };
}

const holds = (ratios) => ratios.every((ratio) => ratio >= 0.5 && ratio <= 2);
const range = (ratios) => `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;

mkdirSync(values.traces, { recursive: true });
const [verdicts, rows] = [[], []];
for (const family of chosenFamilies()) {
  const found = await findProof(family);
  if (!found) {
    rows.push([family.name, `none takes ${leastSeconds} to ${MOST_SECONDS} s`, '', '', '', '']);
    continue;
  }
  const { total, nodes, progress, left } = judge(found.trace);
  verdicts.push({ progress, left });
  rows.push([family.name, found.name, `${total.toFixed(0)} s`, nodes, range(progress), range(left)]);
}
console.log(
  markdownTable(['proof', 'case', 'CPU time', 'nodes', 'progress ÷ truth', 'time left ÷ truth'], rows),
);
const count = (figure) => `${verdicts.filter((verdict) => holds(verdict[figure])).length} of ${rows.length}`;
console.log(
  `\nWithin a factor of two at every moment from a quarter of the way on: progress, and so the total time, in ${count('progress')};`,
);
console.log(`the time left, up to ${100 * LAST_JUDGED}% of the way, in ${count('left')}.`);
