import { quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { asTyped } from './characters.js';
import { addTo, type Tally, totalOf } from './counts.js';

export type SequenceKind = 'bigrams' | 'trigrams' | 'words';

export interface CountedSequence {
  readonly sequence: string;
  readonly count: number;
  /** Where the file has it, for messages. */
  readonly place: string;
}

const LENGTH_OF = { characters: 1, bigrams: 2, skipgrams: 2, trigrams: 3 };
/** Published tables have a few stray rows of the wrong length. Up to this share of the counts, they are dropped. */
const NEGLIGIBLE_SHARE = 1e-4;

export const lengthOf = (sequence: string): number => [...sequence.normalize('NFC')].length;

/** Tells a table of n-grams from a list of words by the lengths of its entries. */
export function guessSequenceKind(sequences: readonly string[], source: string): SequenceKind {
  const lengths = sequences.map(lengthOf);
  const share = (length: number): number =>
    lengths.filter((other) => other === length).length / lengths.length;
  if (share(1) === 1) {
    throw new InputError(
      `${source}: this table counts single characters, but a design needs pairs, words or text.`,
    );
  }
  const inner = lengths.length > 4 ? lengths.slice(1, -1) : lengths;
  if (inner.every((length) => length <= 2) || share(1) + share(2) >= 0.9) return 'bigrams';
  // A few three-letter entries are more likely words.
  const manyOrSpaced = sequences.length > 100 || sequences.some((sequence) => sequence.includes(' '));
  return share(3) >= 0.9 && manyOrSpaced ? 'trigrams' : 'words';
}

export function tallySequences(
  entries: readonly CountedSequence[],
  kind: keyof typeof LENGTH_OF | 'words',
  source: string,
): Tally {
  const tally: Tally = new Map();
  const misfits: CountedSequence[] = [];
  for (const entry of entries) {
    const { sequence, count } = entry;
    if (kind === 'words') {
      for (const word of asTyped(sequence).split(/\s+/)) if (word !== '') addTo(tally, word, count);
      continue;
    }
    // Tools that fold case turn İ into two code points.
    const composed = sequence.normalize('NFC').replaceAll('i\u0307', 'i');
    if ([...composed].length === LENGTH_OF[kind]) addTo(tally, composed, count);
    else if (count > 0) misfits.push(entry);
  }
  if (totalOf(misfits.map(({ count }) => count)) <= NEGLIGIBLE_SHARE * totalOf(tally.values())) return tally;
  const { sequence, place } = misfits[0];
  const length = lengthOf(sequence);
  const hint = kind === 'bigrams' && length === 1 ? ' Has an editor trimmed a space from it?' : '';
  throw new InputError(
    `${source}, ${place}: ${quote(sequence)} has ${length} character${length === 1 ? '' : 's'}, in a table of ${kind}.${hint}`,
  );
}
