import { InputError } from '../../solver/errors.js';
import { isRecord } from '../board/json-fields.js';
import { completeCounts, type CorpusCounts, TALLY_NAMES } from './counts.js';
import { type CountedSequence, guessSequenceKind, type SequenceKind, tallySequences } from './sequences.js';

/** What the analysers genkey, kalamine and oxeylyzer call each tally. */
const FIELD_NAMES: Record<keyof CorpusCounts, readonly string[]> = {
  characters: ['characters', 'chars', 'letters', 'symbols', 'monograms', 'unigrams'],
  bigrams: ['bigrams', 'digrams'],
  skipgrams: ['skipgrams'],
  trigrams: ['trigrams'],
  words: ['words'],
};

/** Reads an object of named tallies, or a single tally as an object or a list. */
export function readJsonTable(json: unknown, source: string, given?: SequenceKind): CorpusCounts {
  const fields = Object.entries(isRecord(json) ? json : {}).filter(([, value]) => typeof value === 'object');
  if (fields.length === 0) {
    const entries = entriesOf(json, source);
    if (entries.length === 0) throw new InputError(`${source}: the corpus is empty.`);
    const kind =
      given ??
      guessSequenceKind(
        entries.map((entry) => entry.sequence),
        source,
      );
    return completeCounts({ [kind]: tallySequences(entries, kind, source) });
  }
  const counts: { -readonly [Name in keyof CorpusCounts]?: CorpusCounts[Name] } = {};
  for (const name of TALLY_NAMES) {
    const field = fields.find(([fieldName]) => FIELD_NAMES[name].includes(fieldName.toLowerCase()));
    const entries = field?.[1] ? entriesOf(field[1], `${source}, "${field[0]}"`) : [];
    if (entries.length > 0) counts[name] = tallySequences(entries, name, source);
  }
  if (counts.bigrams ?? counts.trigrams ?? counts.words) return completeCounts(counts);
  throw new InputError(`${source}: found no counts under "bigrams", "trigrams" or "words".`);
}

function entriesOf(tally: unknown, source: string): CountedSequence[] {
  const pairs: unknown[] = Array.isArray(tally) ? tally : Object.entries(isRecord(tally) ? tally : {});
  return pairs.map((pair, index) => {
    const values: unknown[] = Object.entries(typeof pair === 'object' ? (pair ?? {}) : {})
      .filter(([name]) => !/^(rank|id|index)$/i.test(name))
      .map(([, value]: [string, unknown]) => value);
    const sequence = values.find((value) => typeof value === 'string');
    const count = values.find((value) => typeof value === 'number');
    if (sequence !== undefined && count !== undefined && count >= 0 && count < Infinity) {
      return { sequence, count, place: `entry ${index + 1}` };
    }
    const found = JSON.stringify(pair).slice(0, 60);
    throw new InputError(
      `${source}, entry ${index + 1}: expected characters and a count of 0 or more, not ${found}.`,
    );
  });
}
