import { quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { type Key, keysByLine } from '../board/board.js';
import { charactersOf, nameCharacters, SPACE } from '../corpus/characters.js';
import type { Frame, Placement } from '../design.js';
import { emptyKeyMark } from '../layout-text.js';

interface TextRow {
  readonly text: string;
  readonly line: number;
}

const COMMENT = /^(#|\/\/)\s*\p{L}{2,}.*\s|^(#|\/\/)\s+\p{L}{2,}/u;

/** Reads a layout written as rows of text, a character or a group of characters for each key from the left. */
export function readRows(text: string, frame: Frame, source: string): Placement {
  const rows = text
    .split('\n')
    .map((row, index) => ({ text: row.normalize('NFC').replaceAll('◌', '').trim(), line: index + 1 }))
    .filter((row) => row.text !== '' && !COMMENT.test(row.text));
  if (rows.length === 0) throw new InputError(`${source}: the layout is empty.`);
  const cells = cellsOf(rows, frame);
  const lines = linesFor(cells, frame, source);
  const placement = new Map<string, Key>();
  cells.forEach((row, index) => {
    const place = `${source}, line ${rows[index].line}`;
    if (row.length > lines[index].length) {
      throw new InputError(
        `${place}: ${quote(rows[index].text)} has ${row.length} keys, but row ${lines[index][0].line} of the ` +
          `${frame.board.name} board has ${lines[index].length}.`,
      );
    }
    row.forEach((cell, column) => {
      for (const character of charactersOf(cell, frame.fold)) {
        if (character === emptyKeyMark(frame.characters)) continue;
        if (placement.has(character) && frame.characters.includes(character)) {
          throw new InputError(
            `${place}: ${nameCharacters([character])} is on two keys. Start comments with "# ".`,
          );
        }
        placement.set(character, lines[index][column]);
      }
    });
  });
  return placement;
}

function cellsOf(rows: readonly TextRow[], frame: Frame): string[][] {
  const words = rows.map(({ text }) => text.split(/\s+/));
  const sharesKeys = frame.slots.length > frame.keys.length;
  if (sharesKeys || words.flat().every((word) => charactersOf(word, frame.fold).length === 1)) return words;
  // In rows written without gaps, a lone gap is the space, if the design places that among the letters.
  const gaps = words.flat().length - words.length;
  const placesSpace =
    !frame.fixedBar && frame.characters.includes(SPACE) && !rows.some(({ text }) => text.includes('␣'));
  return words.map((row) =>
    /^space$/i.test(row.join('')) ? row : [...row.join(placesSpace && gaps === 1 ? SPACE : '')],
  );
}

/** Rows cover the design's keys; or the whole board, if they are too many or too long for those. */
function linesFor(cells: readonly string[][], { keys, board }: Frame, source: string): Key[][] {
  const choices = [keysByLine(keys), keysByLine(board.keys)].filter((lines) => lines.length >= cells.length);
  if (choices.length === 0) {
    throw new InputError(
      `${source}: the layout has ${cells.length} rows, but the design uses ${keysByLine(keys).length} of the ` +
        `${board.name} board. Start titles and comments with "# ".`,
    );
  }
  const isWholeBoard = (lines: Key[][]): boolean => cells.every((row, at) => row.length === lines[at].length);
  const holdsRows = cells.every((row, at) => row.length <= choices[0][at].length);
  return holdsRows ? choices[0] : (choices.find(isWholeBoard) ?? choices[0]);
}
