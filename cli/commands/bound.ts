import type { Command } from 'commander';
import { LP_BACK_ENDS, type LpBackEnd } from '../../solver/mip/lp/program.js';
import { BOUND_METHODS, type BoundMethod } from '../../api/bound-methods.js';
import type { DesignOptions } from '../../api/design-flags.js';
import { addDesignOptions } from '../flags/design-options.js';
import { FILE_HELP, oneOf, parseDuration } from '../flags/flag-values.js';

interface BoundFlags extends DesignOptions {
  readonly method?: BoundMethod;
  readonly lp?: LpBackEnd;
  readonly timeLimit?: number;
  readonly json?: boolean;
}

async function run(file: string | undefined, options: BoundFlags): Promise<void> {
  const { loadForResult } = await import('./load.js');
  const { computeBound } = await import('../../api/bound.js');
  const { formatSeconds } = await import('../../formats/figures.js');
  const { interruptible } = await import('./interrupt.js');
  const { printBound } = await import('../print/print-result.js');
  const { describeLiveBound, startStatusLine } = await import('../print/progress.js');

  const loaded = await loadForResult(file, options);
  const line = startStatusLine();
  const onProgress = (bound: number, seconds: number): void =>
    line.show(() => `${describeLiveBound(loaded.presentation, bound)}  ${formatSeconds(seconds)}`);
  const result = await interruptible((signal) =>
    computeBound(loaded, { ...options, timeLimitSeconds: options.timeLimit, signal, onProgress }),
  ).finally(() => line.stop());
  printBound(result, options);
}

export function register(program: Command): void {
  const command = program
    .command('bound')
    .description('compute one bound on the whole problem, with no search')
    .argument('[file]', FILE_HELP)
    .option(
      '--method <name>',
      'glb, spectral, rlt1-dual, dnn (default), dnn-cuts, sparse, or a linear program: rlt1, rlt1-symmetric, kb or kb-plain',
      oneOf(BOUND_METHODS),
    )
    .option('--lp <name>', 'the LP solver: highs (default) or glpk', oneOf(LP_BACK_ENDS))
    .option('--time-limit <time>', 'stop after this long, as in 90, 90s or 10m', parseDuration)
    .option('--json', 'print the result as one JSON object');
  addDesignOptions(command).action(run);
}
