import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { InputError } from '../../solver/errors.js';
import { ComputePool } from '../../worker/compute-pool.js';
import { cpuQuota, usableCores } from '../../platform/node/usable-cores.js';
import { WarmStartCache } from '../../worker/warm-start-cache.js';
import { scratchFolder, waitFor } from '../support/cli.js';
import { rangeNode } from '../support/interval-problem.js';
import { compiledProgram } from '../support/programs.js';

const entry = pathToFileURL(compiledProgram('test/worker/scripted-thread.ts'));

const script = (text) => ({ key: text, bytes: Buffer.from(text) });
const WAITING = script('report, then wait for a lower cutoff or a stop');
const COUNTING = script('count in the warm start');
const taskFor = (id, node = rangeNode(0, 0, 2, 1)) => ({ id, node, cutoff: Infinity, budget: 1, gap: 0 });

function openPool(t, threads = 1) {
  const pool = new ComputePool({ entry, threads });
  t.teardown(() => pool.close());
  return pool;
}

t.test('a blocked thread passes on its news, and sees the cutoff and the stop', async (t) => {
  const pool = openPool(t);
  const news = [];
  const [first, second, third] = ['a', 'b', 'c'].map((id) =>
    pool.run(WAITING, taskFor(id), (progress) => news.push(progress)),
  );
  await waitFor('a solution and a bound', () => news.length === 2);
  t.strictSame(news.find((item) => item.solution).solution, [0], 'the infeasible solution stays behind');
  t.equal(news.find((item) => item.bound).bound, 5);

  pool.stop(WAITING.key, 'c');
  t.match((await third).outcome, { open: [{ bound: 1 }], work: 0 }, 'a queued task comes back untouched');
  pool.stop(WAITING.key, 'a');
  const { outcome } = await first;
  t.match(outcome, { taskId: 'a', open: [{ bound: 1 }], solutions: [[0]] });
  t.ok(outcome.closedBound > 29 && outcome.closedBound < 30, 'its own solution set its cutoff');

  await waitFor('the next task', () => news.length === 4);
  pool.lowerCutoff('another problem', 3);
  pool.lowerCutoff(WAITING.key, 19.5);
  t.equal((await second).outcome.closedBound, 19.5);
  t.equal(pool.busy, 0);
});

t.test('with no shared memory, news comes by message and a stop ends the thread', async (t) => {
  const { SharedArrayBuffer } = globalThis;
  delete globalThis.SharedArrayBuffer;
  t.teardown(() => void (globalThis.SharedArrayBuffer = SharedArrayBuffer));
  const pool = openPool(t);
  const news = [];
  const blocked = pool.run(WAITING, taskFor('a'), (progress) => news.push(progress));
  const queued = pool.run(COUNTING, taskFor('b'), () => {});
  await waitFor('a solution and a bound', () => news.length === 2);
  t.match(news, [{ solution: [0] }, { bound: 5 }]);
  pool.stop(WAITING.key);
  t.match((await blocked).outcome, { open: [{ bound: 1 }], closedBound: Infinity, work: 0 });
  t.equal((await queued).outcome.closedBound, 1, 'a new thread takes over');
});

t.test('a task that ignores a stop loses its thread', async (t) => {
  const pool = openPool(t);
  const deaf = pool.run(script('ignore a stop'), taskFor('a'), () => {});
  pool.stop();
  t.match((await deaf).outcome, { open: [{ bound: 1 }], closedBound: Infinity, work: 0 });
  t.equal((await pool.run(COUNTING, taskFor('b'), () => {})).outcome.closedBound, 1);
});

t.test(
  'an idle worker is called back once there is a kernel to help',
  { skip: usableCores() < 2 },
  async (t) => {
    const pool = openPool(t, 2);
    const asking = script('ask for help with a node, then wait for a stop');
    const filler = pool.run(asking, { ...taskFor('h'), node: undefined, idleWorkers: 1 }, () => {});
    const owner = pool.run(asking, taskFor('a'), () => {});
    t.equal((await filler).outcome.taskId, 'h');
    t.equal(pool.busy, 1, 'the node goes on');
    pool.stop();
    await owner;
  },
);

t.test('threads share warm starts', async (t) => {
  const pool = openPool(t, 2);
  const { outcome } = await pool.run(COUNTING, taskFor('a'), () => {});
  const again = await Promise.all(
    ['b', 'c'].map((id) => pool.run(COUNTING, taskFor(id, outcome.open[0]), () => {})),
  );
  t.match(again, [{ outcome: { closedBound: 2 } }, { outcome: { closedBound: 2 } }]);
  t.equal(pool.warmStarts.get(COUNTING.key, 'unnamed'), undefined);
  pool.forget(COUNTING.key);
  t.equal(pool.warmStarts.bytes, 0);
});

t.test('a task that throws or kills its thread fails alone', async (t) => {
  const pool = openPool(t);
  const [thrown, died, fine] = await Promise.allSettled(
    [script('throw'), script('exit'), COUNTING].map((problem) => pool.run(problem, taskFor('a'), () => {})),
  );
  t.type(thrown.reason, InputError);
  t.match(died.reason.message, /exited with code 9/);
  t.equal(fine.value.outcome.closedBound, 1);
});

t.test('a thread serves more problems than it keeps open', async (t) => {
  const pool = openPool(t);
  for (const key of ['1', '2', '3', '4', '5', '1', '4']) {
    t.equal((await pool.run({ ...COUNTING, key }, taskFor('a'), () => {})).outcome.closedBound, 1);
  }
});

t.test('a full cache drops the warm starts that are needed last', async (t) => {
  const cache = new WarmStartCache(350_000);
  for (const bound of [2, 9, 1, 7, 3]) cache.set('p', `k${bound}`, new Uint8Array(100_000), bound);
  cache.set('p', 'too-large', new Uint8Array(400_000));
  const keysWithin = (bytes) => cache.mostUrgent('p', bytes).map(({ key }) => key);
  t.strictSame(keysWithin(Infinity), ['k1', 'k2', 'k3']);
  t.strictSame(keysWithin(250_000), ['k1', 'k2']);
});

t.test('the CPU quota of a container', async (t) => {
  const quotaWith = (files) => {
    const root = scratchFolder(t);
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return cpuQuota(root);
  };
  t.equal(quotaWith({}), Infinity);
  const unified = {
    'proc/self/cgroup': '0::/pod/container\n',
    'sys/fs/cgroup/pod/container/cpu.max': 'max 100000\n',
  };
  t.equal(quotaWith(unified), Infinity);
  t.equal(quotaWith({ ...unified, 'sys/fs/cgroup/pod/cpu.max': '250000 100000\n' }), 2.5);
  const legacy = {
    'proc/self/cgroup': '5:memory:/x\n4:cpu,cpuacct:/docker/abc\n',
    'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
  };
  t.equal(quotaWith({ ...legacy, 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '300000\n' }), 3);
  t.equal(quotaWith({ ...legacy, 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n' }), Infinity);
});
