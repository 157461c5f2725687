import { quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { completeCounts, type CorpusCounts } from './counts.js';
import { readNumbers } from './numbers.js';
import { guessSequenceKind, lengthOf, type SequenceKind, tallySequences } from './sequences.js';
import { splitRows } from './table-rows.js';
import { entryOf, type TableEntry, type TableShape } from './table-shape.js';

const MOST_HEADING_ROWS = 20;
export const AS_PROSE = 'If it is prose, give it `format: text` in a design file.';

/** Reads a table of bigrams, trigrams or words with a count or share for each. */
export function readTable(
  text: string,
  shape: TableShape,
  source: string,
  given?: SequenceKind,
): CorpusCounts {
  const rows = splitRows(text, shape.separator);
  const parsed = rows.map((row) => entryOf(row, shape));
  const first = parsed.findIndex((entry) => entry !== undefined);
  const faulty = rows.find((row, index) => {
    if (parsed[index] || /^(#\s|\/\/ )/.test(row.cells[0] + shape.separator.replace('\t', ''))) return false;
    // A first row with a bad count must not pass for a heading.
    const badCount = /^\s*(nan|inf(inity)?|n\/a|#\w+.*|)\s*$/i.test(row.cells[shape.countColumn] ?? '-');
    return index > first || index >= MOST_HEADING_ROWS || (badCount && lengthOf(row.cells[0]) === 2);
  });
  if (faulty) {
    const found = quote(faulty.raw ?? faulty.cells.join(shape.separator));
    throw new InputError(
      `${source}, line ${faulty.line}: expected characters and their count as in the other rows, but found ` +
        `${found}. ${AS_PROSE}`,
    );
  }
  const heading = first > 0 ? rows[first - 1].cells : [];
  if (
    shape.separator === ',' &&
    heading.length === 2 &&
    shape.width === 3 &&
    shape.textColumns.length === 1
  ) {
    throw new InputError(
      `${source}, line ${rows[first].line}: the row has more cells than the heading. Put a number with a decimal comma in quotes.`,
    );
  }
  let entries = withoutPadding(parsed.filter((entry) => entry !== undefined));
  const kind =
    given ??
    guessSequenceKind(
      entries.map((entry) => entry.sequence),
      source,
    );
  if (kind === 'bigrams') entries = withoutTitleAndTotal(entries);
  const counts = readNumbers(entries, shape.separator, source);
  if (kind === 'words' && endsWithTotal(entries, counts)) entries = entries.slice(0, -1);
  const counted = entries.map(({ sequence, line }, at) => ({
    sequence,
    count: counts[at],
    place: `line ${line}`,
  }));
  return completeCounts({ [kind]: tallySequences(counted, kind, source) });
}

/** Takes off spaces that every row has, such as those around the separator in `th ; 12`. */
function withoutPadding(entries: readonly TableEntry[]): TableEntry[] {
  const all = (pattern: RegExp): boolean => entries.every(({ sequence }) => pattern.test(sequence));
  const cut = (start: number, end?: number): TableEntry[] =>
    withoutPadding(entries.map((entry) => ({ ...entry, sequence: entry.sequence.slice(start, end) })));
  if (entries.length > 0 && all(/.. $/su)) return cut(0, -1);
  return entries.length > 0 && all(/^ ../su) ? cut(1) : [...entries];
}

/** "Bigrams 2024" and "Total 1500" look like rows, but cannot be pairs. */
function withoutTitleAndTotal(entries: readonly TableEntry[]): TableEntry[] {
  const isLabel = (entry: TableEntry): boolean =>
    lengthOf(entry.sequence) > 3 || /^sum$/i.test(entry.sequence);
  return entries.filter((entry, at) => !((at === 0 || at === entries.length - 1) && isLabel(entry)));
}

function endsWithTotal(entries: readonly TableEntry[], counts: readonly number[]): boolean {
  const others = counts.slice(0, -1).reduce((sum, count) => sum + count, 0);
  return /total|sum/i.test(entries.at(-1)!.sequence) && Math.abs(counts.at(-1)! - others) <= 0.01 * others;
}
