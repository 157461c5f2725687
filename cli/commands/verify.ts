import type { Command } from 'commander';
import { type DesignOptions, improvementOf } from '../../api/design-flags.js';
import { formatSeconds } from '../../formats/figures.js';
import { InputError, OperationError } from '../../solver/errors.js';
import { addDesignOptions, addKeepOption } from '../flags/design-options.js';
import { printJson, printNote, printText } from '../print/terminal.js';

interface VerifyFlags extends DesignOptions {
  readonly certificate: string;
  readonly layout?: string;
  readonly keep?: readonly string[];
  readonly json?: boolean;
}

async function run(file: string | undefined, flags: VerifyFlags): Promise<void> {
  const { loadQap } = await import('../../api/load-problem.js');
  const { checkCertificate, checkCertificatePath } = await import('../../api/verify.js');
  const { describeVerdict } = await import('../print/print-verdict.js');
  const { startStatusLine } = await import('../print/progress.js');

  const { certificate, json } = flags;
  if (flags.keep && flags.layout === undefined)
    throw new InputError('--keep needs the --layout that improve was given.');
  checkCertificatePath(certificate);
  const loaded = await loadQap(file, { ...flags, ...improvementOf(file, flags) }, 'verify', printNote);
  const line = startStatusLine();
  const verdict = await checkCertificate(loaded, certificate, (shareDone, seconds) =>
    line.show(() => `checked ${Math.floor(100 * shareDone)}%  ${formatSeconds(seconds)}`),
  ).finally(() => line.stop());
  if (json) printJson(verdict);
  if (!verdict.verified) throw new OperationError(`${certificate}: certificate rejected: ${verdict.reason}.`);
  if (!json) printText(describeVerdict(verdict, loaded.presentation.keyboard));
}

export function register(program: Command): void {
  const command = program
    .command('verify')
    .description("check a certificate against its problem, with none of the solver's code")
    .argument('[file]', 'the design or instance that was solved');
  addKeepOption(
    addDesignOptions(command).option('--layout <name|file>', 'for a certificate from improve: its layout'),
  )
    .requiredOption('--certificate <file>', 'the file that solve --certificate wrote')
    .option('--json', 'print the verdict as one JSON object')
    .action(run);
}
