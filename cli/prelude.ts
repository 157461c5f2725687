// Runs before the command's bundle is read, so that a compute thread starts up meanwhile.
import { tuneForSearch } from '../platform/node/engine.js';
import { startSpares } from '../platform/node/spare-thread.js';

const SEARCHING_COMMANDS = ['solve', 'improve', 'price', 'bound'];

const args = process.argv.slice(2);
if (SEARCHING_COMMANDS.includes(args[0]) && !args.some((arg) => /^(--server|--help|-h)\b/.test(arg))) {
  tuneForSearch();
  startSpares();
}
