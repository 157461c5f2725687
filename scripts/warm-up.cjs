// Runs the command that its arguments give, and saves all that V8 compiled for it and for its compute thread as
// the launchers' caches.
const { writeFileSync } = require('node:fs');
const { setFlagsFromString } = require('node:v8');
const threads = require('node:worker_threads');

function saveCache({ script, cachePath }) {
  // A cache holds only under the flags it was made with, and on Node 20 platform/node/engine.ts changes these.
  if (process.versions.v8.startsWith('11.3.'))
    setFlagsFromString('--no-experimental-wasm-relaxed-simd --interrupt-budget=67584');
  writeFileSync(cachePath, script.createCachedData());
}

if (threads.isMainThread) {
  threads.Worker = class extends threads.Worker {
    constructor(_entry, options) {
      super(__filename, options);
    }
  };
  const launcher = require('../dist/cli/main.js');
  process.on('exit', () => saveCache(launcher));
} else {
  const launcher = require('../dist/threads/compute.js');
  const { parentPort } = threads;
  const post = parentPort.postMessage.bind(parentPort);
  // A thread is ended without notice, but never before its outcome is in.
  parentPort.postMessage = (reply, transfer) => {
    if (reply.type === 'outcome') saveCache(launcher);
    post(reply, transfer);
  };
}
