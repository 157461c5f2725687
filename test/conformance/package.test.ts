// Installs the package as a user would. Needs git, and the npm registry or a warm npm cache.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { KNAPSACK_LP, randomMatrices, writeFile } from '../cli/problem-files.js';
import { bruteForce } from '../support/brute-force.js';
import { projectPath, scratchFolder } from '../support/cli.js';

const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];
const { text, qap } = randomMatrices(6);
const optimum = bruteForce(qap).cost;
const TYPED_USE = `import { solve, type Result } from 'keybound';
const result: Result = await solve('small.dat', { workers: 1 });
// @ts-expect-error A gap is a number.
export const misuse = () => solve('small.dat', { gap: '1%' });
console.log(result.objective);
`;

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function checkInstall(t, source) {
  const cwd = scratchFolder(t);
  writeFile(cwd, 'package.json', '{ "private": true, "type": "module" }');
  writeFile(cwd, 'small.dat', text);
  writeFile(cwd, 'knapsack.lp', KNAPSACK_LP);
  writeFile(cwd, 'use.ts', TYPED_USE);
  run(cwd, 'npm', 'install', ...QUIET, source);
  const keybound = (line) => run(cwd, join(cwd, 'node_modules/.bin/keybound'), ...line.split(' '));

  t.equal(JSON.parse(keybound('solve small.dat --json --certificate proof')).objective, optimum);
  t.match(keybound('verify small.dat --certificate proof'), String(optimum));
  t.equal(JSON.parse(keybound('solve knapsack.lp --json')).objective, 21);
  t.match(keybound('solve --gap 20% --out phone'), /qwerty/i);
  t.same(readdirSync(join(cwd, 'phone')), ['layout.svg', 'report.html', 'result.json']);
  t.match(keybound('export phone/result.json --to svg'), /<svg/);
  run(
    cwd,
    process.execPath,
    projectPath('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'use.ts',
  );
  t.equal(run(cwd, process.execPath, 'use.js'), `${optimum}\n`);
}

t.test('the tarball of npm pack installs and solves', async (t) => {
  // Packing rebuilds dist/, which other tests are using, so it happens in a copy.
  const copy = join(scratchFolder(t), 'keybound');
  mkdirSync(copy);
  run(copy, 'git', 'clone', '--quiet', projectPath(''), '.');
  symlinkSync(projectPath('node_modules'), join(copy, 'node_modules'), 'junction');
  const tarball = run(copy, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  checkInstall(t, join(copy, tarball));

  const builtMs = () => statSync(join(copy, 'dist/cli/bundle.js')).mtimeMs;
  const before = builtMs();
  t.match(run(copy, 'npx', '--offline', '--cache', scratchFolder(t), 'keybound', '--version'), /^\d+\.\d+/);
  t.equal(builtMs(), before, 'npx in a checkout does not rebuild');
});

t.test('a git URL installs and solves', async (t) => {
  checkInstall(t, `git+${pathToFileURL(projectPath('.git')).href}`);
});
