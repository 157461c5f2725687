// Bundles the pages' scripts and styles into web/generated/assets.ts, so that an installed package
// needs neither a bundler nor the chart library.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const ENTRIES = {
  reportScript: 'web/browser/report.ts',
  liveScript: 'web/browser/live.ts',
  styles: 'web/browser/page.css',
};

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
  });
  const notice = readFileSync('node_modules/uplot/LICENSE', 'utf8').replaceAll('\r', '');
  return entry.endsWith('.css')
    ? outputFiles[0].text
    : `/* Includes uPlot.\n${notice}*/\n${outputFiles[0].text}`;
}

export default async function bundlePages() {
  const declarations = await Promise.all(
    Object.entries(ENTRIES).map(
      async ([name, entry]) => `export const ${name}: string = ${JSON.stringify(await bundle(entry))};\n`,
    ),
  );
  mkdirSync('web/generated', { recursive: true });
  writeFileSync('web/generated/assets.ts', declarations.join(''));
}
