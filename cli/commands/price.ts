import type { Command } from 'commander';
import type { DesignOptions } from '../../api/design-flags.js';
import { addDesignOptions, collect } from '../flags/design-options.js';
import { addStopOptions, addWorkOptions, type SearchFlags, searchSettings } from '../flags/search-options.js';
import { printNote } from '../print/terminal.js';
import { interruptible } from './interrupt.js';

interface PriceFlags extends DesignOptions, SearchFlags {
  readonly rule?: readonly string[];
  readonly json?: boolean;
}

const EXAMPLES = `
It searches with and without the decision, and the interval is as wide as their two gaps together.
The searches share the time limit.

Examples:
  keybound price --pin zxcv=qwerty --gap 0.2%
  keybound price --board ortho --model comfort --limit littleFinger=6%
  keybound price design.yaml --rule vowels --time-limit 2m`;

async function run(file: string | undefined, flags: PriceFlags): Promise<void> {
  const { loadDecision, priceDecision } = await import('../../api/price.js');
  const { printPrice } = await import('../print/print-price.js');
  const { describeProgress, startStatusLine } = await import('../print/progress.js');

  const decision = await loadDecision(file, { ...flags, onNote: printNote });
  const line = startStatusLine();
  const result = await interruptible((signal) =>
    priceDecision(decision, {
      ...searchSettings(flags),
      signal,
      onNote: line.note,
      onProgress: (report, side) =>
        line.show(() => `${side}: ${describeProgress(decision.presentation, report)}`),
    }),
  ).finally(() => line.stop());
  printPrice(result, decision.view, flags);
}

export function register(program: Command): void {
  const command = program
    .command('price')
    .description('prove what a decision costs: the --pin and --limit flags, or named rules of a design')
    .argument('[file]', "a design or an assignment file (.yaml, .json), or the paper's matrix format")
    .option(
      '--rule <name>',
      'price this rule of the design file, or its limit on this measure; repeat for more',
      collect,
    )
    .option('--json', 'print the price as one JSON object');
  addWorkOptions(addStopOptions(addDesignOptions(command)))
    .addHelpText('after', EXAMPLES)
    .action(run);
}
