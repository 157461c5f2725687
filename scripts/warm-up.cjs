// Runs the command that its arguments give, and saves all that V8 compiled for it as the launcher's cache.
const { writeFileSync } = require('node:fs');
const { setFlagsFromString } = require('node:v8');
const { script, cachePath } = require('../dist/cli/main.js');

process.on('exit', () => {
  // A cache holds only under the flags it was made with, and on Node 20 platform/node/engine.ts changes these.
  if (process.versions.v8.startsWith('11.3.'))
    setFlagsFromString('--no-experimental-wasm-relaxed-simd --interrupt-budget=67584');
  writeFileSync(cachePath, script.createCachedData());
});
