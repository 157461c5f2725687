import { InputError } from '../../solver/errors.js';
import type { Platform } from '../platform.js';
import { bytes } from './bytes.js';
import { codePages } from './code-pages.js';
import { files } from './files.js';
import { threads } from './threads.js';

const refuse = (what: string) => (): Promise<never> =>
  Promise.reject(new InputError(`${what} is not available in a browser. Use the keybound command.`));

export const platform: Platform = {
  bytes,
  files,
  codePages,
  solvers: {
    allowRelaxedSimd() {},
    optimisingAtOnce: (compile) => compile(),
    highs: refuse('The LP solver HiGHS'),
    glpk: refuse('The LP solver GLPK'),
  },
  threads,
  isDebugging: false,
  openState: refuse('Saving a search'),
};
