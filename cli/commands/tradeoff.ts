import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { DesignOptions } from '../../api/design-flags.js';
import { TRADE_OFF_RULES } from '../../api/options.js';
import { addDesignOptions, collect } from '../flags/design-options.js';
import { nonEmpty, numberBy } from '../flags/flag-values.js';
import { addStopOptions, addWorkOptions, type SearchFlags, searchSettings } from '../flags/search-options.js';
import { exitCodeOf } from '../print/exit.js';
import { printJson, printNote, printText } from '../print/terminal.js';
import { checkWritable } from '../print/writable.js';
import { interruptible } from './interrupt.js';

interface TradeOffFlags extends DesignOptions, SearchFlags {
  readonly between: readonly string[];
  readonly points?: number;
  readonly svg?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
The searches share the time limit, which is 8 s for each unless given.

Examples:
  keybound tradeoff --board ortho --model comfort --between redirects,cost --svg curve.svg
  keybound tradeoff design.yaml --between sameFingerBigrams,sameFingerSkipgrams --time-limit 5m`;

async function run(file: string | undefined, flags: TradeOffFlags): Promise<void> {
  const { loadKeyboard } = await import('../../api/load-keyboard.js');
  const { traceTradeOff } = await import('../../api/tradeoff.js');
  const { describeTradeOff } = await import('../print/print-tradeoff.js');
  const { describeProgress, startStatusLine } = await import('../print/progress.js');

  const { between, points, svg } = flags;
  if (svg !== undefined) await checkWritable(svg);
  const design = await loadKeyboard(file, flags, 'tradeoff', printNote);
  const line = startStatusLine();
  const result = await interruptible((signal) =>
    traceTradeOff(design, {
      ...searchSettings(flags),
      ...{ between, points, signal },
      onProgress: (report, search, searches) =>
        line.show(() => `${search} of ${searches}: ${describeProgress({ name: '' }, report)}`),
    }),
  ).finally(() => line.stop());
  if (flags.json) printJson(result);
  else printText(describeTradeOff(result, design.view));
  process.exitCode = exitCodeOf(result.status);
  if (svg === undefined || result.points.length === 0) return;
  const { drawTradeOff } = await import('../../api/tradeoff-picture.js');
  await writeFile(svg, `${drawTradeOff(result).text}\n`);
  printNote(`Wrote ${svg}.`);
}

export function register(program: Command): void {
  const command = program
    .command('tradeoff')
    .description('trace what one measure costs in another, with the proven frontier')
    .argument('[file]', 'a design (.yaml, .json)')
    .requiredOption('--between <measure,measure>', "two measures; `cost` is the model's whole cost", collect)
    .option('--points <n>', 'how many layouts to look for (default: 6)', numberBy(TRADE_OFF_RULES.points))
    .option('--svg <file>', 'draw the curve', nonEmpty)
    .option('--json', 'print the curve as one JSON object');
  addWorkOptions(addStopOptions(addDesignOptions(command)))
    .addHelpText('after', EXAMPLES)
    .action(run);
}
