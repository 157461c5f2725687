import { parse } from 'csv-parse/sync';

export interface TableRow {
  readonly cells: readonly string[];
  readonly line: number;
  /** The line as written, unless quotes were taken off. */
  readonly raw?: string;
}

export const SEPARATORS = ['\t', ';', ',', '|', ' '] as const;

/** Splits a table into cells, and leaves out empty rows. A space stands for any run of white space. */
export function splitRows(text: string, separator: string): TableRow[] {
  const rows =
    quotedRows(text, separator) ??
    text.split(/\r\n|\r|\n/).map((raw, index) => {
      const cells = separator === ' ' ? (raw.match(/[^ \t]+/g) ?? []) : raw.split(separator);
      return { cells, raw, line: index + 1 };
    });
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
}

/** In many tables a quotation mark is just a character. They quote only if every mark fits the rules of CSV. */
function quotedRows(text: string, separator: string): TableRow[] | undefined {
  if (!text.includes('"')) return undefined;
  const rows: TableRow[] = [];
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      on_record: (cells: string[], { lines }) => void rows.push({ cells, line: lines }),
    });
  } catch {
    return undefined;
  }
  return rows;
}
