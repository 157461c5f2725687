// Node spends longer finding and linking a hundred small modules than a small problem takes to solve. So the
// two entry points of a local solve are rewritten in place, each with the modules that it always needs.
// All else in dist/ stays as it is, and is loaded from there on demand.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const ENTRY_POINTS = ['dist/cli/commands/solve.js', 'dist/cli/compute-thread.js'];
/** The lazy imports that a plain assignment problem reaches. */
const ALWAYS_NEEDED = /\/(solve-problem|local-search|qap\/problem|search\/searcher)\.js$/;
const INLINED_PACKAGES = ['protobufjs', 'long'];

function startUpOnly(entry) {
  const fromEntry = (path) => `./${relative(dirname(entry), path).replaceAll(sep, '/')}`;
  const isOurs = (path) => path.startsWith(resolve('dist') + sep);
  return {
    name: 'start-up-only',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path, importer, kind }) => {
        if (!isOurs(importer)) return undefined;
        if (!path.startsWith('.')) {
          return INLINED_PACKAGES.includes(path.split('/')[0]) ? undefined : { path, external: true };
        }
        const target = resolve(dirname(importer), path);
        const isLazy = kind === 'dynamic-import' && !ALWAYS_NEEDED.test(fromEntry(target));
        // A second copy of an error class would defeat `instanceof`.
        const staysOut = isLazy || /\bclass\b.* extends \w*Error\b/.test(readFileSync(target, 'utf8'));
        return staysOut ? { path: fromEntry(target), external: true } : undefined;
      });
      onLoad({ filter: /\.js$/ }, ({ path }) => {
        if (!isOurs(path)) return undefined;
        const ownUrl = `new URL('${fromEntry(path)}', import.meta.url).href`;
        return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', ownUrl) };
      });
    },
  };
}

export async function bundleStartUp() {
  const notice = [
    'Includes long (Apache-2.0, https://www.apache.org/licenses/LICENSE-2.0) and protobufjs:',
    readFileSync('node_modules/protobufjs/LICENSE', 'utf8'),
  ];
  for (const entry of ENTRY_POINTS) {
    await build({
      entryPoints: [entry],
      outfile: entry,
      allowOverwrite: true,
      bundle: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      footer: { js: `/*\n${notice.join('\n\n')}*/` },
      plugins: [startUpOnly(entry)],
    });
  }
}
