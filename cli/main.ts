import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { escapeControls } from '../formats/escape.js';
import { packageUrl } from '../platform/node/package-path.js';
import { reportFailure } from './print/exit.js';
import { repeatListFlags } from './flags/list-flags.js';

interface CommandModule {
  readonly register: (program: Command) => void;
}

const COMMANDS: Readonly<Record<string, () => Promise<CommandModule>>> = {
  solve: () => import('./commands/solve.js'),
  improve: () => import('./commands/improve.js'),
  studio: () => import('./commands/studio.js'),
  tradeoff: () => import('./commands/tradeoff.js'),
  evaluate: () => import('./commands/evaluate.js'),
  price: () => import('./commands/price.js'),
  bound: () => import('./commands/bound.js'),
  model: () => import('./commands/model.js'),
  export: () => import('./commands/export.js'),
  verify: () => import('./commands/verify.js'),
  coordinator: () => import('./commands/coordinator.js'),
  worker: () => import('./commands/worker.js'),
  jobs: () => import('./commands/jobs.js'),
};

async function run(args: readonly string[]): Promise<void> {
  const manifest = readFileSync(packageUrl('package.json'), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('keybound').description(description).version(version).exitOverride();
  program.configureOutput({ outputError: (text, write) => write(escapeControls(text)) });
  // Start-up time counts, so a command loads no other.
  const needed = Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS);
  for (const { register } of await Promise.all(needed.map((load) => load()))) register(program);
  await program.parseAsync(repeatListFlags(args), { from: 'user' });
}

// A reader that has seen enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(stream === process.stdout ? reportFailure(error) : 1);
  });
}
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

run(process.argv.slice(2)).catch((error: unknown) => (process.exitCode = reportFailure(error)));
