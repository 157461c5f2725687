import { execFileSync } from 'node:child_process';
import t from 'tap';
import { projectPath } from '../support/cli.js';

const env = { ...process.env, NODE_OPTIONS: '', NODE_V8_COVERAGE: '' };
const run = (program) => execFileSync(process.execPath, ['--eval', program], { env, encoding: 'utf8' });

t.test(
  'the command starts from its compiled form, though the run that made it changed flags of V8',
  async (t) => {
    const program = `process.argv = ['node', 'keybound', '--version'];
    console.log('rejected:', require(${JSON.stringify(projectPath('dist/cli/main.js'))}).script.cachedDataRejected)`;
    t.match(run(program), /rejected: false/);
  },
);

t.test('and so does a compute thread', async (t) => {
  const thread = `const { script } = require(${JSON.stringify(projectPath('dist/threads/compute.js'))});
  require('node:worker_threads').parentPort.postMessage(script.cachedDataRejected)`;
  const program = `const worker = new (require('node:worker_threads').Worker)(${JSON.stringify(thread)}, { eval: true });
  worker.on('message', (isRejected) => worker.terminate().then(() => console.log('rejected:', isRejected)))`;
  t.match(run(program), /rejected: false/);
});
