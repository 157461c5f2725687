import t from 'tap';
import { Assistant } from '../../solver/assist.js';
import { touchNextPage } from '../../solver/qap/bounds/first-touch.js';
import { closeToHelp, openToHelp, ownMemory, takeBoundsKernel } from '../../solver/qap/bounds/kernel.js';
import { createQapProblem } from '../../solver/qap/problem.js';
import { TaskTally } from '../../solver/tally.js';
import { denseQap } from '../support/dense-qap.js';

/** What a root's task tells the runtime first: that it will want help, or of a solution. */
async function firstNewsOf(qap, idleWorkers) {
  const problem = createQapProblem(qap);
  const searcher = await problem.createSearcher();
  const news = [];
  searcher.expand(
    { node: problem.roots()[0], budget: 1, seed: 1, gap: 0, heuristics: true, certify: false, idleWorkers },
    {
      cutoff: () => Infinity,
      shouldStop: () => news.includes('solution'),
      reportBound() {},
      reportSolution: () => news.push('solution'),
      askForHelp: () => news.push('help'),
    },
  );
  return news[0];
}

t.test('idle workers are called before the first heuristic only where DNN will follow', async (t) => {
  const dense = denseQap(24);
  const [{ flow, distance }] = dense.terms;
  const path = flow.map((_, entry) => Number(Math.abs((entry % 24) - Math.floor(entry / 24)) === 1));
  t.equal(await firstNewsOf(dense, 1), 'help');
  t.equal(await firstNewsOf(dense, 0), 'solution');
  t.equal(await firstNewsOf({ ...dense, terms: [{ flow: path, distance }] }, 1), 'solution');
  t.equal(await firstNewsOf(denseQap(70), 1), 'solution');
});

t.test('touching pages ahead ends, and changes none', async (t) => {
  const block = takeBoundsKernel().arena.scratch(Uint8Array, 2 ** 20);
  block.values.fill(7);
  let pages = 0;
  while (pages < 1e5 && touchNextPage()) pages++;
  t.ok(pages > 256 && pages < 1e5);
  t.ok(block.values.every((byte) => byte === 7));
});

t.test('an assistant does its chores while the owner pauses, and then returns', async (t) => {
  let chores = 0;
  const assistant = new Assistant(ownMemory(), () => ++chores < 5);
  assistant.help(() => false);
  t.equal(chores, 0, 'but none before help is wanted');
  openToHelp();
  t.teardown(closeToHelp);
  assistant.help(() => chores === 2);
  t.equal(chores, 2, 'a stop comes first');
  assistant.help(() => false);
  assistant.help(() => false);
  assistant.leave();
  t.equal(chores, 5);
});

t.test('time spent helping counts for no method', async (t) => {
  let [nowMs, helpedMs] = [0, 500];
  t.capture(performance, 'now', () => nowMs);
  const tally = new TaskTally({}, { helpedMs: () => helpedMs });
  tally.timed('dnn', () => {
    nowMs += 1000;
    tally.timed('heuristic', () => {
      nowMs += 5000;
      helpedMs += 3000;
    });
  });
  t.strictSame(tally.totals().statistics.secondsByMethod, { heuristic: 2, dnn: 1 });
});
