// Compiles each assembly/NAME.entry.ts to WebAssembly, embedded in generated/NAME.ts so that it needs no file.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { filesUnder, makeIfStale } from '../build-cache.js';

const FOLDERS = ['solver/kernels/assembly', 'verifier/assembly'];
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];
/** A kernel that imports team.ts leaves room for its board. The one that shares memory gets it from outside. */
const TEAM_FLAGS = ['--enable', 'threads', '--memoryBase', '3072'];
const SHARING_FLAGS = [
  '--importMemory',
  '--sharedMemory',
  '--initialMemory',
  '24',
  '--maximumMemory',
  '32768',
  // The owner's memory is new, and an assistant must not write its static arrays over the owner's.
  '--zeroFilledMemory',
];
// These warn of vectors passed to JavaScript and of 64-bit memories, and the kernels use neither.
const QUIET = ['--disableWarning', '112,201'];

function withImports(file, found = new Set()) {
  if (found.has(file) || !existsSync(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/from '(\.[^']+)'/g)) {
    for (const ending of ['.ts', '/index.ts']) withImports(join(dirname(file), path + ending), found);
  }
  return found;
}

async function compile(entry, extraFlags) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(
    [entry, '--outFile', 'kernel.wasm', ...FLAGS, ...QUIET, ...extraFlags],
    {
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`${entry}:\n${stderr.toString()}`);
  return Buffer.from(binary).toString('base64');
}

/** The flags of each build, fastest first. A kernel that can use fused multiply-add is built with and without. */
function buildsOf(sources) {
  const canFuse = sources.some((file) => readFileSync(file, 'utf8').includes('ASC_FEATURE_RELAXED_SIMD'));
  return canFuse ? [['--enable', 'relaxed-simd'], []] : [[]];
}

export default async function compileKernels() {
  for (const entry of FOLDERS.flatMap((folder) => filesUnder(folder, /\.entry\.ts$/))) {
    const output = join(dirname(entry), '../generated', `${basename(entry, '.entry.ts')}.ts`);
    const sources = [...withImports(entry)];
    await makeIfStale(output, [...sources, 'scripts/build-steps/kernels.js'], async () => {
      const builds = [];
      const forTeam = sources.some((file) => basename(file) === 'team.ts') ? TEAM_FLAGS : [];
      const own = basename(entry) === 'bounds.entry.ts' ? SHARING_FLAGS : [];
      for (const flags of buildsOf(sources))
        builds.push(await compile(entry, [...flags, ...forTeam, ...own]));
      writeFileSync(output, `export const wasmBase64: readonly string[] = ${JSON.stringify(builds)};\n`);
    });
  }
}
