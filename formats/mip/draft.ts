import { InputError } from '../../solver/errors.js';
import { MAX_MIP_COEFFICIENT, MAX_MIP_MAGNITUDE, type MipModel } from '../../solver/mip/model.js';
import { quote } from '../suggest.js';

export interface DraftColumn {
  readonly name: string;
  readonly index: number;
  cost: number;
  lower: number;
  upper: number;
  integer: boolean;
  semicontinuous: boolean;
}

export interface DraftRow {
  readonly name: string;
  lower: number;
  upper: number;
  /** By column index. */
  readonly coefficients: Map<number, number>;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A number as solvers write them, Fortran's 1D3 and "inf" included. NaN for anything else. */
export function parseNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, 'e'));
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return NaN;
}

const widenToInfinite = (bound: number): number =>
  Math.abs(bound) >= MAX_MIP_MAGNITUDE ? bound * Infinity : bound + 0;

/** A model while it is being read, in the user's own sense. */
export class ModelDraft {
  maximise = false;
  offset = 0;
  readonly columns = new Map<string, DraftColumn>();
  readonly rows: DraftRow[] = [];

  constructor(private readonly source: string) {}

  /** Columns are numbered as they first appear, as other solvers number them. */
  column(name: string): DraftColumn {
    let column = this.columns.get(name);
    if (!column) {
      const index = this.columns.size;
      column = { name, index, cost: 0, lower: 0, upper: Infinity, integer: false, semicontinuous: false };
      this.columns.set(name, column);
    }
    return column;
  }

  finish(): MipModel {
    const { rows, maximise } = this;
    const columns = [...this.columns.values()];
    if (columns.length === 0) throw new InputError(`${this.source}: the model has no variables.`);
    this.checkSize(this.offset, MAX_MIP_MAGNITUDE, () => "the objective's constant");
    for (const column of columns) {
      this.checkSize(column.cost, MAX_MIP_MAGNITUDE, () => `the cost of ${quote(column.name)}`);
      this.settleBounds(column);
    }
    const rowStart = [0];
    const entryColumn: number[] = [];
    const entryValue: number[] = [];
    for (const row of rows) {
      this.settleBounds(row);
      for (const [index, value] of row.coefficients) {
        const describe = (): string =>
          `the coefficient of ${quote(columns[index].name)} in ${quote(row.name)}`;
        this.checkSize(value, MAX_MIP_COEFFICIENT, describe);
        if (value === 0) continue;
        entryColumn.push(index);
        entryValue.push(value);
      }
      rowStart.push(entryColumn.length);
    }
    const minimised = (cost: number): number => (maximise ? 0 - cost : cost);
    return {
      maximise,
      offset: minimised(this.offset),
      cost: Float64Array.from(columns, (column) => minimised(column.cost)),
      lower: Float64Array.from(columns, (column) => column.lower),
      upper: Float64Array.from(columns, (column) => column.upper),
      integer: Uint8Array.from(columns, (column) => Number(column.integer)),
      semicontinuous: Uint8Array.from(columns, (column) => Number(column.semicontinuous)),
      rowLower: Float64Array.from(rows, (row) => row.lower),
      rowUpper: Float64Array.from(rows, (row) => row.upper),
      rowStart: Int32Array.from(rowStart),
      entryColumn: Int32Array.from(entryColumn),
      entryValue: Float64Array.from(entryValue),
      columnNames: columns.map((column) => column.name),
      rowNames: rows.map((row) => row.name),
    };
  }

  private settleBounds(bounded: DraftColumn | DraftRow): void {
    bounded.lower = widenToInfinite(bounded.lower);
    bounded.upper = widenToInfinite(bounded.upper);
    if (bounded.lower < Infinity && bounded.upper > -Infinity) return;
    throw new InputError(
      `${this.source}: ${quote(bounded.name)} would have to be infinite; ${MAX_MIP_MAGNITUDE.toExponential()} and above count as infinite.`,
    );
  }

  private checkSize(value: number, limit: number, describe: () => string): void {
    if (Math.abs(value) < limit) return;
    throw new InputError(
      `${this.source}: ${describe()} is ${value.toExponential()}; its size must be below ${limit.toExponential()}.`,
    );
  }
}
