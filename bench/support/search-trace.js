// Records a real search's outcomes against CPU time, and replays them through the state machine.
import { Search } from '../../coordinator/search/search.js';
import { decodeOutcome, encodeOutcome } from '../../proto/search-codec.js';
import { runTask } from '../../worker/run-task.js';

const SETTINGS = { gap: 0, seed: 1, heuristics: true, certify: false };
const TICK_SECONDS = 0.1;
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

/** Searches on this thread, as one worker would. Undefined if the proof takes more than `mostSeconds`. */
export async function recordTrace(problem, mostSeconds) {
  const searcher = await problem.createSearcher();
  const search = new Search(problem, SETTINGS);
  const warmStarts = new Map();
  const started = process.cpuUsage();
  const seconds = () => Object.values(process.cpuUsage(started)).reduce((sum, part) => sum + part) / 1e6;
  const events = [];
  const link = { cutoff: () => Infinity, shouldStop: () => false, reportBound() {}, reportSolution() {} };
  let effects = search.handle({ type: 'capacity', workers: 1, slots: 1 }, 0);
  while (!search.result && seconds() < mostSeconds) {
    for (const { warmStartKey } of effects) warmStarts.delete(warmStartKey);
    const { task } = effects.find(({ type }) => type === 'dispatch');
    link.reportDoneShare = (doneShare) =>
      events.push({ seconds: seconds(), progress: { taskId: task.id, doneShare } });
    const result = runTask(problem, searcher, task, link, warmStarts.get(task.node?.warmStartKey));
    for (const { key, data } of result.warmStarts) warmStarts.set(key, data);
    // A replay has no problem at hand, so a solution stands as its cost.
    const solutions = result.outcome.solutions.map((solution) => [problem.evaluate(solution)]);
    events.push({ seconds: seconds(), outcome: base64(encodeOutcome({ ...result.outcome, solutions })) });
    effects = search.handle({ type: 'outcome', outcome: result.outcome }, seconds());
  }
  searcher.dispose();
  const roots = problem
    .roots()
    .map((root) => ({ ...root, state: base64(root.state), bound: String(root.bound) }));
  return search.result && { granularity: problem.granularity, roots, events };
}

/** Yields the search's report after each event, and after each of the ticks in between. */
export function* replayTrace({ granularity, roots, events }) {
  const problem = {
    granularity,
    hasHeuristic: false,
    roots: () =>
      roots.map((root) => ({ ...root, state: Buffer.from(root.state, 'base64'), bound: Number(root.bound) })),
    evaluate: ([cost]) => cost,
  };
  const search = new Search(problem, SETTINGS);
  search.handle({ type: 'capacity', workers: 1, slots: 0 }, 0);
  let tickSeconds = TICK_SECONDS;
  for (const { seconds, outcome, progress } of events) {
    for (; tickSeconds < seconds; tickSeconds += TICK_SECONDS) {
      search.handle({ type: 'tick' }, tickSeconds);
      yield search.report();
    }
    if (progress) search.handle({ type: 'progress', progress }, seconds);
    else search.handle({ type: 'outcome', outcome: decodeOutcome(Buffer.from(outcome, 'base64')) }, seconds);
    yield search.report();
  }
}
