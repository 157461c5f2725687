// Solves an MPS file with HiGHS and prints the outcome as JSON.
//   node highs.js MODEL.mps SECONDS
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';

const [path, seconds] = process.argv.slice(2);
const highs = await loadHighs();
const outcome = highs.withModel({ format: 'mps', data: readFileSync(path) }, (model) => {
  model.options.set({ output_flag: false, time_limit: Number(seconds), mip_rel_gap: 1e-6 });
  model.run();
  return {
    status: model.getModelStatus() === highs.constants.modelStatus.optimal ? 'optimal' : 'limit',
    objective: Number(model.info.get('primal_solution_status')) === 2 ? model.getObjectiveValue() : null,
    bound: model.info.get('mip_dual_bound'),
  };
});
console.log(JSON.stringify(outcome));
