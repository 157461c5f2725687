import t from 'tap';
import { Search } from '../../coordinator/search/search.js';
import { createRandom } from '../../solver/random.js';
import { intervalProblem, outcomeOf, rangeNode } from '../support/interval-problem.js';

const OPTIMUM = 100;
const WORK = 100;

const newSearch = (snapshot) =>
  new Search(intervalProblem([OPTIMUM]), { gap: 0, seed: 1, heuristics: false, certify: false }, snapshot);

/** Returns the reports, one for each task, and then one for each of `waits`, the seconds that pass after the last. */
function run(options) {
  const { childBounds, workersAt = () => 1, solutions = [[0]], mostTasks = Infinity } = options;
  const { taskSeconds = 0.1, waits = [], forecastOf = () => undefined } = options;
  const { search = newSearch() } = options;
  const [tasks, reports] = [[], []];
  let seconds = 0;
  const send = (event) => tasks.push(...search.handle(event, seconds).flatMap(({ task }) => task ?? []));
  while (!search.result && reports.length < mostTasks) {
    const workers = workersAt(reports.length);
    send({ type: 'capacity', workers, slots: workers });
    const task = tasks.shift();
    const { bound, depth } = task.node;
    const open = childBounds(Math.max(0, bound), depth).map((child, rank) => ({
      ...rangeNode(0, rank, 1, child, depth + 1),
      forecast: forecastOf(depth + 1),
    }));
    seconds += taskSeconds / workers;
    send({ type: 'outcome', outcome: outcomeOf(task, { open, solutions, work: WORK }) });
    reports.push(search.report());
  }
  for (const wait of waits) {
    search.handle({ type: 'tick' }, seconds + wait);
    reports.push(search.report());
  }
  return reports;
}

const randomGains = (seed) => {
  const random = createRandom(seed);
  return (bound) => Array(4).fill(bound + 10 + 32 * random());
};

t.test('from a quarter of the way on, the progress is right to within a factor of two', async (t) => {
  for (const seed of [1, 2]) {
    const reports = run({ childBounds: randomGains(seed) });
    const ratios = reports
      .slice(0, -1)
      .map(({ progress }, index) => progress / ((index + 1) / reports.length));
    const judged = ratios.slice(reports.length / 4);
    t.ok(
      judged.length > 100 && judged.every((ratio) => ratio >= 0.5 && ratio <= 2),
      `${Math.min(...judged)} to ${Math.max(...judged)}`,
    );
    t.equal(reports.at(-1).progress, undefined, 'a search that has ended has none');
  }
});

t.test('the time left follows the number of workers', async (t) => {
  const reports = run({
    childBounds: randomGains(1),
    workersAt: (tasks) => (tasks < 100 ? 1 : 4),
    mostTasks: 120,
  });
  for (const [index, workers] of [
    [95, 1],
    [119, 4],
  ]) {
    const { progress, remainingSeconds } = reports[index];
    const tasksLeft = ((index + 1) * (1 - progress)) / progress;
    t.ok(Math.abs(remainingSeconds / ((0.1 * tasksLeft) / workers) - 1) < 0.1);
  }
});

t.test('there is no estimate without a solution to measure bounds against', async (t) => {
  const reports = run({ childBounds: randomGains(1), solutions: [], mostTasks: 50 });
  t.ok(
    reports.every(
      ({ progress, remainingSeconds }) => progress === undefined && remainingSeconds === undefined,
    ),
  );
});

const fourLeaves = (bound, depth) => (depth === 0 ? [90] : depth === 1 ? [95, 95, 95, 95] : []);

t.test('a tree of a few dear nodes has an estimate from its first branching on', async (t) => {
  const [unbranched, ...reports] = run({ childBounds: fourLeaves, taskSeconds: 5 });
  t.equal(unbranched.remainingSeconds, undefined);
  const ratios = reports.slice(0, -1).map((report, done) => report.remainingSeconds / (5 * (4 - done)));
  t.ok(ratios.length === 4 && ratios.every((ratio) => ratio > 2 / 3 && ratio < 1.5), ratios.join());
});

t.test('the time left counts down during a task, and rises once that is overdue', async (t) => {
  const [atStart, soon, overdue] = run({
    childBounds: fourLeaves,
    taskSeconds: 5,
    mostTasks: 3,
    waits: [4, 600],
  })
    .slice(-3)
    .map(({ remainingSeconds }) => remainingSeconds);
  t.ok(Math.abs(atStart - 4 - soon) < 1e-9);
  t.ok(overdue > 10 * atStart);
});

t.test('a tree that widens while its bounds stand still has no estimate', async (t) => {
  const childBounds = (bound) => Array(30).fill(bound + 0.1);
  t.equal(run({ childBounds, mostTasks: 20 }).at(-1).progress, undefined);
});

/** Every node has the same bound and three children, down to depth 5, so only forecasts tell the nodes apart. */
const ternary = (bound, depth) => (depth < 5 ? [50, 50, 50] : []);
const workUnder = (depth) => (WORK * (3 ** (6 - depth) - 1)) / 2;

t.test('true forecasts give the true progress', async (t) => {
  const reports = run({ childBounds: ternary, forecastOf: workUnder, taskSeconds: 5 });
  const ratios = reports.slice(0, -1).map(({ progress }, index) => progress / ((index + 1) / reports.length));
  t.equal(reports.length, workUnder(0) / WORK);
  t.ok(
    ratios.every((ratio) => Math.abs(ratio - 1) < 0.05),
    `${Math.min(...ratios)} to ${Math.max(...ratios)}`,
  );
});

t.test('forecasts that are too low are corrected by the tasks that end', async (t) => {
  const reports = run({ childBounds: ternary, forecastOf: (depth) => workUnder(depth) / 3, taskSeconds: 5 });
  const half = reports[reports.length >> 1].progress;
  t.ok(half > 0.45 && half < 0.65, `${half} at half way, and 0.75 if they were believed`);
});

t.test('forecasts are saved, so a resumed search has an estimate at once', async (t) => {
  const search = newSearch();
  const before = run({ search, childBounds: ternary, forecastOf: workUnder, taskSeconds: 5, mostTasks: 100 });
  const resumed = newSearch(search.snapshot());
  resumed.handle({ type: 'tick' }, 501);
  t.ok(Math.abs(resumed.report().progress - before.at(-1).progress) < 0.02);
});

t.test('a root that says how far it is has an estimate until it ends', async (t) => {
  const search = newSearch();
  const [{ task }] = search.handle({ type: 'capacity', workers: 1, slots: 1 }, 0);
  const estimateAfter = (event, seconds) => {
    search.handle(event, seconds);
    const { progress, remainingSeconds } = search.report();
    return [progress, remainingSeconds];
  };
  const none = [undefined, undefined];
  t.strictSame(estimateAfter({ type: 'progress', progress: { taskId: 'other', doneShare: 0.25 } }, 5), none);
  t.strictSame(
    estimateAfter({ type: 'progress', progress: { taskId: task.id, doneShare: 0.25 } }, 10),
    [0.25, 30],
  );
  t.strictSame(estimateAfter({ type: 'tick' }, 20), [0.5, 20]);
  const open = [0, 1].map((rank) => rangeNode(0, rank, 1, 50, 1));
  t.strictSame(estimateAfter({ type: 'outcome', outcome: outcomeOf(task, { open, work: WORK }) }, 30), none);
});
