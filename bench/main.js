// `npm run bench`: keybound's times, and its peers'. The method is in docs/benchmarks.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { parseDuration, wholeNumber } from '../cli/flags/flag-values.js';
import { dataFolder } from '../scripts/data-folder.js';
import { defaults, references } from './suite/designs.js';
import { exactPeers } from './suite/exact-peers.js';
import { hard } from './suite/hard.js';
import { heuristicPeers } from './suite/heuristic-peers.js';
import { others } from './suite/others.js';
import { projectPath, timeLapack, Unavailable } from './suite/processes.js';
import { proofs, relabelled } from './suite/proofs.js';
import { describeSetting, loadRecords, renderReport, saveRecord, writeDocs } from './suite/results.js';
import { speedUps } from './suite/speed-ups.js';
import { seconds } from './suite/tables.js';
import { topics } from './suite/topics.js';

const GROUPS = [
  references,
  defaults,
  proofs,
  hard,
  speedUps,
  exactPeers,
  heuristicPeers,
  relabelled,
  others,
  topics,
];
const ALL_CASES = GROUPS.flatMap(({ name, cases }) => cases.map((entry) => ({ ...entry, group: name })));

const names = (text) => text.split(',');
const program = new Command('npm run bench --')
  .option('--quick', 'a short subset, once each, with its own results file')
  .option('--only <names>', 'these cases or groups, with commas between', names)
  .option('--skip <names>', 'all but these', names)
  .option('--runs <count>', 'runs of each case (default: 3)', wholeNumber(1))
  .option('--repeat-for <time>', 'start no more runs of a case after this long', parseDuration, 30)
  .option('--cap <time>', 'stop any one solve after this long', parseDuration)
  .option('--peer-limit <time>', 'limit for each integer programming run (default: 15 s)', parseDuration)
  .option('--data <folder>', 'holds paper/ and qaplib/', dataFolder())
  .option('--results <file>', 'where results add up (default: .cache/bench/results.json)')
  .option('--list', 'list the groups and their cases')
  .option('--report', 'run nothing, and print the stored results')
  .option('--write-docs', 'put the stored results into docs/benchmarks.md and docs/convergence.svg')
  .parse();
const options = program.opts();
const { quick } = options;
const resultsPath = options.results ?? projectPath(`.cache/bench/${quick ? 'quick' : 'results'}.json`);

function casesNamed(name) {
  const found = ALL_CASES.filter(({ id, group }) => group === name || `${id}:`.startsWith(`${name}:`));
  if (found.length === 0) program.error(`no case or group is called "${name}"; see --list`, { exitCode: 2 });
  return found;
}

function selectCases() {
  const wanted = options.only?.flatMap(casesNamed) ?? ALL_CASES.filter((entry) => !quick || entry.quick);
  const skipped = options.skip?.flatMap(casesNamed) ?? [];
  return [...new Set(wanted)].filter((entry) => !skipped.includes(entry));
}

async function readLapack() {
  try {
    const { milliseconds, library } = await timeLapack([626], 1);
    return { lapackMs: milliseconds[626], lapack: library };
  } catch (error) {
    if (error instanceof Unavailable) return {};
    throw error;
  }
}

async function runCase({ run, once }, context) {
  const wanted = once ? 1 : (options.runs ?? (quick ? 1 : 3));
  const deadline = performance.now() + 1000 * options.repeatFor;
  const runs = [];
  try {
    do runs.push(await run({ ...context, seed: runs.length + 1 }));
    while (runs.length < wanted && performance.now() < deadline);
    return { runs };
  } catch (error) {
    if (!(error instanceof Unavailable)) process.exitCode = 1;
    return { problem: error.message.replace(/\s+/g, ' ') };
  }
}

async function runCases(cases) {
  const setting = { ...describeSetting(), ...(await readLapack()) };
  const scratch = mkdtempSync(join(tmpdir(), 'keybound-bench-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(130));
  const context = {
    quick,
    scratch,
    data: options.data,
    capSeconds: options.cap ?? Infinity,
    peerSeconds: options.peerLimit ?? (quick ? 3 : 15),
  };
  for (const entry of cases) {
    const started = performance.now();
    const outcome = await runCase(entry, context);
    saveRecord(resultsPath, entry.id, { ...setting, ...outcome });
    const summary = outcome.problem ?? outcome.runs.map(({ status }) => status ?? 'done').join(', ');
    console.error(`${entry.id}: ${summary} (${seconds((performance.now() - started) / 1000)})`);
  }
}

if (options.list) {
  for (const { name, cases } of GROUPS) console.log(`${name}\n  ${cases.map(({ id }) => id).join(' ')}`);
} else {
  if (!options.report) await runCases(selectCases());
  const records = loadRecords(resultsPath);
  console.log(renderReport(GROUPS, records));
  if (options.writeDocs) await writeDocs(renderReport(GROUPS, records), records);
}
