// Builds dist/. Each module in scripts/build-steps/ makes generated sources first.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { filesUnder } from './build-cache.js';
import { bundleStartUp } from './bundle-start-up.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const release = process.argv.includes('--release');
if (release) rmSync('dist', { recursive: true, force: true });

for (const step of readdirSync('scripts/build-steps').sort()) {
  await (await import(`./build-steps/${step}`)).default();
}

const { include, exclude } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const sources = include
  .flatMap((folder) => filesUnder(folder, /(?<!\.d)\.[jt]s$/))
  .filter((file) => !exclude.some((folder) => file.startsWith(folder)));
await build({ entryPoints: sources, outdir: 'dist', outbase: '.', format: 'esm', target: 'node20' });
await bundleStartUp();
chmodSync('dist/cli/main.js', 0o755);

if (release) {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--incremental', 'false'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}
