import t from 'tap';
import { createCostModel } from '../../solver/qap/cost-model.js';
import { HeuristicShare } from '../../solver/qap/search/heuristic-share.js';
import { TaskBooks } from '../../solver/qap/search/task.js';
import { HEURISTIC_SHARE } from '../../solver/tuning.js';
import { denseQap } from '../support/dense-qap.js';

t.test('one long round does not take the heuristic past its early share', async (t) => {
  const { outOfReach, outOfReachUnits, outOfReachLater } = HEURISTIC_SHARE;
  const model = createCostModel(denseQap(50));
  const budgets = [];
  const share = new HeuristicShare(model, { search: ({ budget }) => void budgets.push(budget) }, () => false);
  const task = new TaskBooks(model, { heuristics: true }, { shouldStop: () => false });
  for (const units of [100, 2 * outOfReachUnits, 1000]) {
    task.spent += units;
    share.catchUp(task);
  }
  t.strictSame(budgets, [outOfReach * 100, outOfReachUnits - outOfReach * 100, outOfReachLater * 1000]);
});
