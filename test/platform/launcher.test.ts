import { execFileSync } from 'node:child_process';
import t from 'tap';
import { projectPath } from '../support/cli.js';

t.test(
  'the command starts from its compiled form, though the run that made it changed flags of V8',
  async (t) => {
    const program = `process.argv = ['node', 'keybound', '--version'];
    console.log('rejected:', require(${JSON.stringify(projectPath('dist/cli/main.js'))}).script.cachedDataRejected)`;
    const env = { ...process.env, NODE_OPTIONS: '', NODE_V8_COVERAGE: '' };
    t.match(
      execFileSync(process.execPath, ['--eval', program], { env, encoding: 'utf8' }),
      /rejected: false/,
    );
  },
);
