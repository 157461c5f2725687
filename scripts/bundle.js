// Bundles the source into dist/. Node takes longer to link a hundred small modules, or just to start its ES
// module loader on a thread, than a small problem takes to solve. So the command and the compute thread are
// one CommonJS file each, in which a dynamic import still runs its module only when it is first needed.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

/** What every solve needs. */
const INLINED = ['commander', 'protobufjs/minimal.js', 'fastest-levenshtein'];
/** What a design file needs. Each is a hundred modules, and becomes one file in dist/vendor/. */
const VENDORED = ['yaml', 'zod'];

const COMMON = { bundle: true, platform: 'node', target: 'node20', metafile: true, logLevel: 'warning' };
const COMMON_JS = {
  ...COMMON,
  format: 'cjs',
  // Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: 'none',
  define: { 'import.meta.url': 'importMetaUrl' },
};
const PROLOGUE = `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;`;
/** Large enough to reach the strongest bound and to branch. */
const WARM_UP = ['solve', '--chars', 'etaoinshrdlcumwf', '--time-limit', '10', '--workers', '1'];

const otherPackagesStayOut = (vendored) => ({
  name: 'other-packages-stay-out',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[@a-z]/ }, ({ path, importer, kind }) => {
      if (kind === 'entry-point' || importer.includes('node_modules') || INLINED.includes(path))
        return undefined;
      return { path: vendored.includes(path) ? `../vendor/${path}.cjs` : path, external: true };
    }),
});

/** Stands in for a dynamically imported package with a module that, when awaited, gives the real one. */
const launcherImportsPackages = {
  name: 'launcher-imports-packages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[@a-z]/ }, ({ path, kind }) =>
      kind === 'dynamic-import' && !VENDORED.includes(path) ? { path, namespace: 'package' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: `export const then = (...settlers) => importPackage('${path}').then(...settlers);`,
    }));
  },
};

const englishMessagesOnly = {
  name: 'english-messages-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: `export { default as en } from './en.js';`,
    })),
};

/** The licence of every package that went into a bundle. */
function notices(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `Includes ${name} (${license}).\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
}

async function commandPrelude() {
  const { outputFiles } = await build({
    ...COMMON_JS,
    format: 'iife',
    entryPoints: ['cli/prelude.ts'],
    write: false,
  });
  return `#!/usr/bin/env node\n${PROLOGUE}\n${outputFiles[0].text}`;
}

async function bundleWithLauncher(entry, launcher, prelude = '') {
  const outfile = join(dirname(launcher), 'bundle.js');
  const built = await build({
    ...COMMON_JS,
    entryPoints: [entry],
    outfile,
    banner: { js: `(function (require, __filename, importPackage) {${PROLOGUE}` },
    footer: { js: '})' },
    plugins: [launcherImportsPackages, otherPackagesStayOut(VENDORED)],
  });
  // esbuild escapes all else, but leaves regular expressions as they are.
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(outfile, readFileSync(outfile, 'utf8').replace(/[\u0080-\uffff]/g, escape));
  writeFileSync(launcher, prelude + readFileSync('scripts/launcher.cjs', 'utf8'));
  return built;
}

export async function bundleForNode() {
  const builds = await Promise.all([
    bundleWithLauncher('cli/main.ts', 'dist/cli/main.js', await commandPrelude()),
    bundleWithLauncher('api/threads/compute.ts', 'dist/threads/compute.js'),
    build({
      ...COMMON_JS,
      entryPoints: { problems: 'cli/commands/cluster/problem-thread.ts' },
      outdir: 'dist/threads',
      banner: { js: PROLOGUE },
      plugins: [otherPackagesStayOut(VENDORED)],
    }),
    build({
      ...COMMON,
      entryPoints: ['api/index.ts'],
      outdir: 'dist/api',
      format: 'esm',
      splitting: true,
      plugins: [otherPackagesStayOut([])],
    }),
    ...VENDORED.map((name) =>
      build({
        ...COMMON,
        stdin: { contents: `export * from '${name}';`, resolveDir: '.' },
        outfile: `dist/vendor/${name}.cjs`,
        format: 'cjs',
        minify: true,
        plugins: [englishMessagesOnly],
      }),
    ),
  ]);
  for (const folder of ['cli', 'threads'])
    writeFileSync(`dist/${folder}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync('dist/NOTICE', notices(builds).join('\n\n'));
  chmodSync('dist/cli/main.js', 0o755);
  const { status, stderr } = spawnSync(process.execPath, ['scripts/warm-up.cjs', ...WARM_UP], {
    timeout: 30_000,
  });
  if (status !== 0) console.warn(`The command failed its first run:\n${stderr}`);
}

/** Writes a static site's share of keybound: the library as keybound.js, its thread, and the bundled corpora. */
export async function bundleForBrowser(
  outdir,
  entryPoints = { keybound: 'web/browser/library.ts' },
  { splitting = true } = {},
) {
  const alias = { 'csv-parse/sync': 'csv-parse/browser/esm/sync' };
  const options = {
    ...COMMON,
    alias,
    platform: 'browser',
    target: 'es2023',
    format: 'esm',
    minify: true,
    outdir,
  };
  const builds = await Promise.all([
    build({ ...options, entryPoints, splitting, plugins: [englishMessagesOnly] }),
    build({ ...options, entryPoints: { compute: 'api/threads/compute.ts' } }),
  ]);
  cpSync('keyboard/data', `${outdir}/keyboard/data`, { recursive: true });
  writeFileSync(`${outdir}/NOTICE`, notices(builds).join('\n\n'));
}
