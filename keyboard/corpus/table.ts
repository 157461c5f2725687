import { quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { completeCounts, type CorpusCounts, totalOf } from './counts.js';
import { readNumbers } from './numbers.js';
import { guessSequenceKind, lengthOf, type SequenceKind, tallySequences } from './sequences.js';
import { splitRows, type TableRow } from './table-rows.js';
import { entryOf, type TableEntry, type TableShape } from './table-shape.js';

export const AS_PROSE = 'If it is prose, give it `format: text` in a design file.';
const MOST_HEADING_ROWS = 20;
const FAILED_COUNT = /^\s*(nan|-?inf(inity)?|n\/?a|null|#\S+)\s*$/i;
const TOTAL = /^\s*(grand )?(total|sum|summe|gesamt)\b/i;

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
  const heading = rows.slice(0, first).find((row) => isHeading(row, shape));
  const faulty = rows.find(
    (row, at) =>
      !parsed[at] &&
      !isComment(row) &&
      (at > Math.min(first, MOST_HEADING_ROWS) || isBrokenEntry(row, shape, heading)),
  );
  if (faulty) {
    throw new InputError(
      `${source}, line ${faulty.line}: expected characters and their count as in the other rows, but found ` +
        `${quote(faulty.raw ?? faulty.cells.join(shape.separator))}. ${AS_PROSE}`,
    );
  }
  if (
    shape.separator === ',' &&
    heading?.cells.length === 1 + shape.textColumns.length &&
    shape.width === heading.cells.length + 1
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
  if (kind === 'bigrams') entries = onlyPairs(entries, heading !== undefined);
  const counts = readNumbers(entries, shape.separator, source);
  if (kind === 'words' && endsWithTotal(entries, counts)) entries = entries.slice(0, -1);
  const counted = entries.map(({ sequence, line }, at) => ({
    sequence,
    count: counts[at],
    place: `line ${line}`,
  }));
  return completeCounts({ [kind]: tallySequences(counted, kind, source) });
}

function isComment({ cells, raw }: TableRow): boolean {
  return /^(# |\/\/ ).{3}/.test(raw ?? cells.join(' '));
}

function isHeading({ cells }: TableRow, { countColumn, textColumns }: TableShape): boolean {
  return (
    [...textColumns, countColumn].every((column) => /\p{L}|\*/u.test(cells[column] ?? '')) &&
    !/\p{Nd}/u.test(cells[countColumn])
  );
}

/** Whether a row above the first good one is an entry with a fault, which must not pass for a title. */
function isBrokenEntry({ cells, line }: TableRow, shape: TableShape, heading: TableRow | undefined): boolean {
  const count = cells.at(shape.countColumn);
  if (count === undefined) return false;
  const isEntryLike = line > (heading?.line ?? Infinity) || lengthOf(cells[shape.textColumns[0]] ?? '') === 2;
  return FAILED_COUNT.test(count) || (isEntryLike && /\p{Nd}|^\s*$/u.test(count));
}

/** Takes off spaces that every row has, such as those around the separator in `th ; 12`. */
function withoutPadding(entries: readonly TableEntry[]): TableEntry[] {
  const all = (pattern: RegExp): boolean =>
    entries.length > 0 && entries.every(({ sequence }) => pattern.test(sequence));
  const cut = (start: number, end?: number): TableEntry[] =>
    withoutPadding(entries.map((entry) => ({ ...entry, sequence: entry.sequence.slice(start, end) })));
  if (all(/.. $/su)) return cut(0, -1);
  return all(/^ ../su) ? cut(1) : [...entries];
}

/** Trims padded pairs, and drops "Bigrams 2024" and "Total 1500", which only look like entries. */
function onlyPairs(entries: readonly TableEntry[], hasHeading: boolean): TableEntry[] {
  const isLabel = ({ sequence }: TableEntry, at: number): boolean =>
    (at === 0 && !hasHeading && lengthOf(sequence) > 3) ||
    (at === entries.length - 1 && TOTAL.test(sequence));
  return entries
    .map((entry) =>
      lengthOf(entry.sequence.trim()) === 2 ? { ...entry, sequence: entry.sequence.trim() } : entry,
    )
    .filter((entry, at) => !isLabel(entry, at));
}

function endsWithTotal(entries: readonly TableEntry[], counts: readonly number[]): boolean {
  const others = totalOf(counts.slice(0, -1));
  return TOTAL.test(entries.at(-1)!.sequence) && Math.abs(counts.at(-1)! - others) <= 0.01 * others;
}
