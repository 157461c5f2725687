import t from 'tap';
import { decodeOutcome, encodeOutcome } from '../../proto/search-codec.js';
import { createQapProblem } from '../../solver/qap/problem.js';
import { forecastChildren } from '../../solver/qap/search/forecast.js';
import { QapSearcher } from '../../solver/qap/search/searcher.js';
import { runTask } from '../../worker/run-task.js';
import { denseQap } from '../support/dense-qap.js';

t.test('forecasts are of the size of the work that follows, and survive the wire', async (t) => {
  const qap = denseQap(13);
  const problem = createQapProblem(qap);
  const searcher = new QapSearcher(qap, { dnn: true });
  const link = { cutoff: () => Infinity, shouldStop: () => false, reportBound() {}, reportSolution() {} };
  const settings = { id: 'a', seed: 1, gap: 0, heuristics: true, idleWorkers: 0, certify: false };
  const root = runTask(
    problem,
    searcher,
    { ...settings, node: problem.roots()[0], budget: 1, cutoff: Infinity },
    link,
  );
  const { open, solutions } = decodeOutcome(encodeOutcome(root.outcome));
  const rest = {
    ...settings,
    budget: Infinity,
    cutoff: problem.evaluate(solutions[0]),
    incumbent: solutions[0],
  };
  let [foreseen, spent] = [0, 0];
  for (const node of open) {
    foreseen += node.forecast;
    spent += runTask(problem, searcher, { ...rest, node }, link, root.warmStarts[0].data).outcome.work;
  }
  t.ok(open.length > 1 && foreseen > spent / 8 && foreseen < 8 * spent, `${foreseen} against ${spent}`);
});

t.test('a branching that gains nothing gives finite forecasts', async (t) => {
  for (const gain of [0, -1e-9, NaN]) {
    for (const finalGap of [undefined, -1, 0, 1]) {
      const prospect = { stepUnits: 1, size: 20, gap: 2, finalGap };
      const forecasts = forecastChildren(prospect, { gain, shares: [1.1, -0.1], isRestWide: true });
      t.ok(forecasts.every((units) => units > 0 && units < Infinity));
    }
  }
});
