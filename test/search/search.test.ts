import t from 'tap';
import { Search } from '../../coordinator/search/search.js';
import { keybound } from '../../proto/generated/messages.js';
import { createRandom } from '../../solver/random.js';
import {
  expandInterval,
  intervalProblem,
  outcomeOf,
  randomIntervalProblem,
  rangeNode,
  rangeOf,
} from '../support/interval-problem.js';

const COSTS = [140, 120, 100, 130, Infinity, 110];
const DEFAULTS = { gap: 0, seed: 1, heuristics: false, certify: false };

/** A search with the tasks that it has out. Each method returns the effects by type. */
function begin({ problem = intervalProblem(COSTS), workers = 1, snapshot, ...settings } = {}) {
  const search = new Search(problem, { ...DEFAULTS, ...settings }, snapshot);
  const tasks = [];
  const send = (event, seconds = 0) => {
    const byType = {};
    for (const effect of search.handle(event, seconds)) (byType[effect.type] ??= []).push(effect);
    tasks.push(...(byType.dispatch ?? []).map((effect) => effect.task));
    return byType;
  };
  const answer = (fields, task = tasks[0]) => {
    if (tasks.includes(task)) tasks.splice(tasks.indexOf(task), 1);
    return send({ type: 'outcome', outcome: outcomeOf(task, fields) });
  };
  const opening = send({ type: 'capacity', workers, slots: workers });
  return { search, tasks, send, answer, opening };
}

const nodes = (...bounds) => bounds.map((bound, index) => rangeNode(0, index, index + 1, bound, 1));

function runToEnd({ search, tasks, answer }, problem, random) {
  while (!search.result) answer(expandInterval(problem, tasks[0], random).outcome);
  return search.result;
}

t.test('the bound is the least of open, in-flight and closed nodes', async (t) => {
  const { search, tasks, send, answer } = begin({ gap: 0.05 });
  const report = (bound) => send({ type: 'progress', progress: { taskId: tasks[0].id, bound } });
  t.match(search.report(), { bound: -Infinity, objective: Infinity, gap: Infinity, demand: 1 });
  report(50);
  t.equal(search.report().bound, 50, 'a running task raises it');
  answer({ open: nodes(80, 70, 90) });
  t.equal(tasks[0].node.bound, 70, 'best first');
  report(99);
  t.match(search.report(), { bound: 80, openNodes: 2, inFlightNodes: 1, demand: 3 });
  answer({ solutions: [[2]], closedBound: 96 });
  answer({ closedBound: 200 });
  t.match(answer({ closedBound: 200 }).finish[0].result, { status: 'gap-reached', bound: 96, gap: 0.04 });
  t.strictSame(send({ type: 'inject', solution: [2] }), {}, 'nothing follows the finish');
});

t.test('solutions are evaluated again', async (t) => {
  const { search, send, answer } = begin();
  for (const solution of [[4], [99], [], [2, 2], [NaN]])
    t.notOk(send({ type: 'inject', solution }).incumbent);
  answer({ open: nodes(90, 125, 135) });
  t.match(send({ type: 'inject', solution: [1] }).incumbent, [{ objective: 120 }]);
  t.equal(search.report().openNodes, 0, 'and prune the pool');
  t.notOk(send({ type: 'inject', solution: [0] }).incumbent, 'a worse one changes nothing');
});

t.test('a second outcome contributes only its solutions', async (t) => {
  const { search, tasks, answer } = begin({ certify: true });
  const [root] = tasks;
  const proof = Uint8Array.of(1);
  t.ok(answer({ open: nodes(10, 20), proof }).proof);
  t.notOk(answer({ open: nodes(1, 2, 3), solutions: [[5]], unbounded: true, proof }, root).proof);
  t.match(search.report(), { objective: 110, bound: 10, openNodes: 1, nodes: 1, duplicates: 1 });
});

t.test('a lost task goes out again, and the bound that it reported stands', async (t) => {
  const { search, tasks, send } = begin();
  const [{ id }] = tasks;
  send({ type: 'progress', progress: { taskId: id, bound: 60 } });
  t.match(send({ type: 'lost', taskId: id }).dispatch, [{ task: { id, node: { bound: -Infinity } } }]);
  t.equal(search.report().bound, 60);
});

t.test('endings', async (t) => {
  const ending = (fields, settings) => begin(settings).answer(fields).finish[0].result;
  t.match(ending({}), { status: 'infeasible', bound: Infinity, demand: 0 });
  t.match(ending({ unbounded: true }), { status: 'unbounded', bound: -Infinity });
  const whole = { problem: intervalProblem(COSTS, { granularity: 10 }) };
  t.match(ending({ solutions: [[2]], open: nodes(90.1) }, whole), { status: 'optimal', bound: 100, gap: 0 });
  const short = ending({ solutions: [[2]], closedBound: 99 });
  t.match(short, { status: 'limit', bound: 99, notes: [/rounding/] }, 'an empty pool alone proves nothing');
  const rootless = { ...intervalProblem(COSTS), roots: () => [] };
  t.equal(begin({ problem: rootless }).search.result.status, 'infeasible');
});

t.test('stopping waits for tasks to hand back their work, but not for long', async (t) => {
  const timed = begin({ timeLimitSeconds: 5 });
  t.notOk(timed.send({ type: 'tick' }, 4.9).stop);
  t.strictSame(Object.keys(timed.send({ type: 'tick' }, 5)), ['stop']);
  t.match(timed.answer({ open: nodes(42) }).finish, [{ result: { status: 'limit', bound: 42 } }]);

  const { send, tasks } = begin();
  send({ type: 'progress', progress: { taskId: tasks[0].id, bound: 30 } });
  t.ok(send({ type: 'cancel' }, 1).stop);
  t.notOk(send({ type: 'tick' }, 1.5).finish);
  const { result } = send({ type: 'tick' }, 3).finish[0];
  t.match(result, { status: 'interrupted', bound: 30, certifiedBound: -Infinity });
});

t.test('workers share the node limit and cannot pass it', async (t) => {
  const { search, tasks, answer } = begin({ workers: 4, nodeLimit: 30 });
  while (!search.result) {
    const statistics = { nodes: tasks[0].nodeLimit, nodesByOutcome: {}, secondsByMethod: {} };
    answer({ open: nodes(1, 2, 3), statistics });
  }
  t.match(search.result, { status: 'limit', nodes: 30 });
  const snapshot = search.snapshot();
  t.ok(begin({ snapshot, nodeLimit: 30 }).opening.finish, 'a restored search keeps its count');
  t.ok(
    begin({ snapshot, nodeLimit: 30, renewLimits: true }).opening.dispatch,
    'unless its limits are renewed',
  );
});

t.test('rival trees share the work, and the best bound counts', async (t) => {
  const { search, tasks, answer } = begin({ problem: intervalProblem(COSTS, { rivals: 2 }) });
  const rivals = [];
  for (let turn = 0; turn < 6; turn++) {
    const [rival] = rangeOf(tasks[0].node);
    rivals.push(rival);
    answer({ open: [rangeNode(rival, 0, 6, turn + 50 * rival)] });
  }
  t.strictSame(rivals, [0, 1, 0, 1, 0, 1]);
  t.equal(search.report().bound, 55);
  t.match(answer({ solutions: [[2]], closedBound: 100 }).finish, [{ result: { status: 'optimal' } }]);
});

t.test('of nodes with one bound, the one with most work ahead goes first', async (t) => {
  const { tasks, answer } = begin();
  const forecasts = [30, 50, 10, 40, 20];
  answer({ open: nodes(70, 70, 70, 70, 70).map((node, rank) => ({ ...node, forecast: forecasts[rank] })) });
  const order = forecasts.map(() => {
    const { forecast } = tasks[0].node;
    answer({ closedBound: 100 });
    return forecast;
  });
  t.strictSame(order, [50, 40, 30, 20, 10]);
});

t.test('idle workers run heuristics, and are called back for nodes', async (t) => {
  const { tasks, answer } = begin({ workers: 4, heuristics: true });
  t.match(tasks, [{ node: Object, idleWorkers: 3 }, ...Array(3).fill({ node: undefined })]);
  t.equal(new Set(tasks.map((task) => task.seed)).size, 4);
  const { dispatch, recall } = answer({ open: nodes(1, 2, 3) });
  t.match(dispatch, [{ task: { node: { bound: 1 }, idleWorkers: 1 } }]);
  t.equal(recall.length, 2);
  const next = answer({ work: 1 }, { id: recall[0].taskId });
  t.match(next.dispatch, [{ task: { node: { bound: 2 } } }]);
  t.notOk(next.recall);
});

t.test('budgets grow with the pool, and heuristics keep 2% of the work', async (t) => {
  const { tasks, answer } = begin({ heuristics: true });
  const short = tasks[0].budget;
  answer({ solutions: [[2]], open: nodes(...Array(1000).fill(1)) });
  t.ok(tasks[0].budget >= 10 * short);
  const work = { node: 0, heuristic: 0 };
  for (let turn = 0; turn < 800; turn++) {
    work[tasks[0].node ? 'node' : 'heuristic'] += tasks[0].budget;
    answer({ closedBound: 100 });
  }
  t.equal((work.heuristic / work.node).toFixed(2), '0.02');
});

t.test('a node that comes back unchanged gets a longer budget', async (t) => {
  const { tasks, answer } = begin();
  const [{ budget, node }] = tasks;
  answer({ open: [node] });
  t.equal(tasks[0].budget, 2 * budget);
});

t.test('at its memory limit the pool stops growing, and the search still ends', async (t) => {
  const peakOf = (poolBytes) => {
    const { search, tasks, answer } = begin({ poolBytes });
    let peak = 0;
    while (!search.result) {
      const depth = tasks[0].node.depth + 1;
      answer({ open: depth > 11 ? [] : [0, 1].map((side) => rangeNode(0, side, 2, depth, depth)) });
      peak = Math.max(peak, search.report().poolBytes);
    }
    t.equal(search.result.nodes, 2 ** 12 - 1);
    return peak;
  };
  t.ok(peakOf(undefined) > 400_000);
  t.ok(peakOf(20_000) < 25_000);
});

t.test('a warm start is released with the last node that names it', async (t) => {
  const { send, answer } = begin();
  const released = (effects) => (effects.release ?? []).map((effect) => effect.warmStartKey);
  const warm = (bound, key) => rangeNode(0, bound, bound + 1, bound, 1, key);
  t.strictSame(released(answer({ open: [warm(1, 'a'), warm(2, 'a'), warm(130, 'b')] })), []);
  t.strictSame(released(answer({})), []);
  t.strictSame(released(send({ type: 'inject', solution: [1] })), ['b']);
  t.strictSame(released(answer({ open: [warm(125, 'a'), warm(3, 'a'), warm(126, 'c')] })), ['c']);
  t.strictSame(released(answer({})), ['a']);
});

t.test('the history stays small and spans the run', async (t) => {
  const { search, tasks, send } = begin();
  for (let step = 1; step <= 20_000; step++) {
    send({ type: 'progress', progress: { taskId: tasks[0].id, bound: step } }, step / 10);
  }
  const { history } = search.report();
  t.ok(history.length > 100 && history.length <= 400);
  t.match([history[0], history.at(-1)], [{ bound: 1 }, { bound: 20_000, seconds: 2000 }]);
});

t.test('a search that ended at one gap resumes to a tighter one', async (t) => {
  let restarts = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const problem = randomIntervalProblem(seed);
    const random = createRandom(seed);
    const optimum = Math.min(...problem.costs);
    const loose = begin({ problem, gap: 0.2 });
    const first = runToEnd(loose, problem, random);
    const snapshot = loose.search.snapshot();
    const tight = begin({ problem, snapshot });
    const second = runToEnd(tight, problem, random);
    restarts += tight.search.restarted;
    const isRight =
      begin({ problem, snapshot, gap: 0.2 }).search.result?.bound === first.bound &&
      second.status === (optimum < Infinity ? 'optimal' : 'infeasible') &&
      second.objective === optimum &&
      second.bound >= first.bound &&
      second.bound <= optimum;
    if (!isRight) return t.fail(`seed ${seed}`, { first, second });
  }
  t.ok(restarts > 25);
});

t.test('a snapshot that is cut short or newer is refused', async (t) => {
  const { search, answer } = begin();
  answer({ open: nodes(1, 2, 3), solutions: [[1]] });
  const snapshot = search.snapshot();
  const restore = (bytes) => new Search(intervalProblem(COSTS), DEFAULTS, bytes);
  t.match(restore(snapshot).report(), { openNodes: 3, objective: 120, bound: 1, nodes: 1 });
  for (let length = 0; length < snapshot.length; length += 3) {
    t.throws(() => restore(snapshot.subarray(0, length)), /malformed snapshot/);
  }
  t.throws(() => restore(keybound.v1.Snapshot.encode({ version: 2 }).finish()), /newer keybound/);
});
