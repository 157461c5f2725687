// Becomes dist/threads/compute.js and, after cli/prelude.ts, dist/cli/main.js.
// It runs the bundle beside it from V8's compiled form of that, so that a solve starts sooner.
// V8 ignores a cache that another version of it made, and compiles the source as usual.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'bundle.js');
const cachePath = join(__dirname, 'bundle.cache');

function readCache() {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

// The build keeps bundles to ASCII, which needs no decoding.
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
module.exports = { script, cachePath };
// A cached script cannot use import() itself.
script.runInThisContext()(require, filename, (name) => import(name));
