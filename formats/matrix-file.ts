// QAPLIB instances and the paper's matrix format. Both hold n and two n × n matrices; the paper's goes on
// with its fixed pairs.
import { InfeasibleError, InputError } from '../solver/errors.js';
import { MAX_QAP_SIZE, type Qap } from '../solver/qap/instance.js';
import { numberLines, type NumberLine } from './number-lines.js';

export const MAX_MATRIX_FILE_BYTES = 64 * 2 ** 20;
const PROSE_HINT = ' A design file ends in .yaml or .json, and a text to design for goes to --corpus.';

export interface MatrixFile {
  /** In the paper's format the cost is milliseconds per keystroke. */
  readonly format: 'qaplib' | 'paper';
  readonly qap: Qap;
}

function checkSize({ line, values: [size] }: NumberLine, source: string): number {
  if (!Number.isInteger(size) || size < 1) {
    throw new InputError(`${source}, line ${line}: the size n must be a whole number above 0, not ${size}.`);
  }
  if (size > MAX_QAP_SIZE) {
    throw new InputError(`${source}, line ${line}: n = ${size} is above the limit of ${MAX_QAP_SIZE}.`);
  }
  return size;
}

/** Rows may wrap. But where nearly every line is one row, a line that is not has lost or gained a number. */
function refuseRaggedRow(lines: readonly NumberLine[], size: number, source: string): void {
  const rows = lines.slice(0, 2 * size);
  const ragged = rows.filter(({ values }) => values.length !== size);
  if (ragged.length === 0 || ragged.length > rows.length / 4) return;
  const held = rows.reduce((sum, { values }) => sum + values.length, 0);
  const isCutShort = rows.length < 2 * size && ragged[0] === rows.at(-1);
  const isOnlyWrapped =
    lines.length > 2 * size && ragged.length > 1 && held % size === 0 && held < 2 * size * size;
  if (isCutShort || isOnlyWrapped || ragged[0].values.length % size === 0) return;
  const [{ line, values }] = ragged;
  throw new InputError(`${source}, line ${line}: this row has ${values.length} numbers, and n is ${size}.`);
}

/** Splits the lines into the numbers of both matrices and the lines that follow them. */
function takeMatrices(
  lines: readonly NumberLine[],
  size: number,
  source: string,
): { entries: Float64Array; rest: readonly NumberLine[] } {
  const entries = new Float64Array(2 * size * size);
  let filled = 0;
  for (const [index, { line, values }] of lines.entries()) {
    if (filled + values.length > entries.length) {
      throw new InputError(
        `${source}, line ${line}: more numbers than the ${entries.length} of two ${size} × ${size} matrices.`,
      );
    }
    entries.set(values, filled);
    filled += values.length;
    if (filled === entries.length) return { entries, rest: lines.slice(index + 1) };
  }
  const row = Math.floor(filled / size);
  throw new InputError(
    `${source}: the file ends too soon, at row ${(row % size) + 1} of the ${row < size ? 'first' : 'second'} ` +
      `matrix. Two ${size} × ${size} matrices need ${entries.length} numbers, and it has ${filled}.`,
  );
}

/** Reads the count, the `letter key` pairs and the unused scale, and gives the placements they forbid. */
function readFixedPairs(lines: readonly NumberLine[], size: number, source: string): Uint8Array | undefined {
  const [count, ...numbers] = lines.flatMap(({ line, values }) => values.map((value) => ({ line, value })));
  const pairs = count.value;
  if (!Number.isInteger(pairs) || pairs < 0 || numbers.length > 2 * pairs + 1 || numbers.length < 2 * pairs) {
    throw new InputError(
      `${source}, line ${count.line}: after two ${size} × ${size} matrices the file must end, or give a count ` +
        `of fixed pairs, that many pairs and a scale. It has ${pairs}, followed by ${numbers.length} more ` +
        `number${numbers.length === 1 ? '' : 's'}.`,
    );
  }
  if (pairs === 0) return undefined;
  const forbidden = new Uint8Array(size * size);
  const fixed: { letter: number; key: number; line: number }[] = [];
  for (let pair = 0; pair < pairs; pair++) {
    const [{ value: letter, line }, { value: key }] = numbers.slice(2 * pair, 2 * pair + 2);
    if (![letter, key].every((index) => Number.isInteger(index) && index >= 0 && index < size)) {
      throw new InputError(
        `${source}, line ${line}: the fixed pair "${letter} ${key}" must be a letter and a key from 0 to ${size - 1}.`,
      );
    }
    const related = fixed.find((other) => other.letter === letter || other.key === key);
    if (related?.letter === letter && related.key === key) continue;
    if (related) {
      throw new InfeasibleError(
        `${source}: the fixed pairs "${related.letter} ${related.key}" (line ${related.line}) and ` +
          `"${letter} ${key}" (line ${line}) contradict each other.`,
      );
    }
    fixed.push({ letter, key, line });
    forbidden.fill(1, letter * size, (letter + 1) * size);
    forbidden[letter * size + key] = 0;
  }
  return forbidden;
}

export function parseMatrixFile(text: string, source: string): MatrixFile {
  const reader = numberLines(text, source, PROSE_HINT);
  const header = reader.next().value;
  if (!header)
    throw new InputError(`${source}: the file holds no numbers. Expected n and two n × n matrices.`);
  const size = checkSize(header, source);
  const lines = [...reader];
  // A second number beside n is QAPLIB's note of the optimum. More than that, and the matrices have begun.
  if (header.values.length > 2) lines.unshift({ line: header.line, values: header.values.slice(1) });
  refuseRaggedRow(lines, size, source);
  const { entries, rest } = takeMatrices(lines, size, source);
  if (rest.length === 0 && /^\s*# *number of letters and keys/i.test(text)) {
    throw new InputError(
      `${source}: the file ends too soon, before the count of fixed pairs. Write 0 for none.`,
    );
  }
  const forbidden = rest.length > 0 ? readFixedPairs(rest, size, source) : undefined;
  const terms = [{ flow: entries.slice(0, size * size), distance: entries.slice(size * size) }];
  return {
    format: rest.length > 0 ? 'paper' : 'qaplib',
    qap: { size, constant: 0, terms, pairRules: [], ...(forbidden && { forbidden }) },
  };
}
