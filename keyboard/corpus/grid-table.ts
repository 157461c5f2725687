import { quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { addTo, completeCounts, type CorpusCounts, type Tally } from './counts.js';
import { looksNumeric, readNumbers } from './numbers.js';
import { SEPARATORS, splitRows, type TableRow } from './table-rows.js';
import { characterNamed, MOST_TITLE_ROWS, namesOneCharacter } from './table-shape.js';

/** A square of counts, with first characters down the side and second characters along the top. */
export interface GridShape {
  readonly separator: string;
  /** Which row that is not empty names the columns. */
  readonly headingRow: number;
}

export function recogniseGrid(sample: string): GridShape | undefined {
  for (const separator of SEPARATORS) {
    const rows = splitRows(sample, separator).slice(0, MOST_TITLE_ROWS + 2);
    const headingRow = rows.slice(0, -1).findIndex((heading, at) => {
      const [name, ...counts] = rows[at + 1].cells;
      const names = columnNames(heading, rows[at + 1]);
      const isRow = namesOneCharacter(name) && counts.some(looksNumeric) && counts.every(isCount);
      return isRow && names.length >= 3 && names.every(namesOneCharacter) && !names.every(looksNumeric);
    });
    if (headingRow >= 0) return { separator, headingRow };
  }
  return undefined;
}

const isCount = (cell: string): boolean => cell.trim() === '' || looksNumeric(cell);

/** The corner may be missing. */
const columnNames = (heading: TableRow, row: TableRow): string[] => heading.cells.slice(1 - row.cells.length);

export function readGrid(text: string, { separator, headingRow }: GridShape, source: string): CorpusCounts {
  const [heading, ...rows] = splitRows(text, separator).slice(headingRow);
  const seconds = columnNames(heading, rows[0]).map(characterNamed);
  const cells = rows.flatMap(({ cells: [name, ...counts], line }) => {
    if (!namesOneCharacter(name) || counts.length !== seconds.length || !counts.every(isCount)) {
      throw new InputError(
        `${source}, line ${line}: expected a character and ${seconds.length} counts in the row ${quote(name)}.`,
      );
    }
    return counts.map((count, at) => ({
      pair: characterNamed(name) + seconds[at],
      text: count.trim() || '0',
      line,
    }));
  });
  const bigrams: Tally = new Map();
  readNumbers(cells, separator, source).forEach((count, at) => addTo(bigrams, cells[at].pair, count));
  return completeCounts({ bigrams });
}
