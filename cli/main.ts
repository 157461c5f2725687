#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { reportFailure } from './exit.js';

const COMMANDS = [
  'solve',
  'evaluate',
  'price',
  'bound',
  'model',
  'export',
  'verify',
  'coordinator',
  'worker',
  'jobs',
].filter((name) => existsSync(new URL(`commands/${name}.js`, import.meta.url)));

interface CommandModule {
  readonly register: (program: Command) => void;
}

async function run(args: readonly string[]): Promise<void> {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('keybound').description(description).version(version).exitOverride();
  // Start-up time counts, so a command loads no other.
  const needed = COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS;
  const modules = needed.map((name) => import(`./commands/${name}.js`) as Promise<CommandModule>);
  for (const { register } of await Promise.all(modules)) register(program);
  await program.parseAsync(args, { from: 'user' });
}

// A reader that has seen enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(stream === process.stdout ? reportFailure(error) : 1);
  });
}
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

try {
  await run(process.argv.slice(2));
} catch (error) {
  process.exitCode = reportFailure(error);
}
