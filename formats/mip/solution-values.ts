import { InputError } from '../../solver/errors.js';
import { quote } from '../suggest.js';
import { parseNumber } from './draft.js';

/** A variable's value in another solver's output. */
export interface SolutionValue {
  /** Its name or, where the format has none, its position among the columns. */
  readonly column: string | number;
  readonly value: number;
  readonly line: number;
}

type Entry = readonly [column: string | number, value: string | undefined];

interface Dialect {
  readonly recognise: RegExp;
  /** How the solver says that it has nothing to give. */
  readonly empty?: RegExp;
  /** The values stand after the first line that matches this, and before the next that matches `end`. */
  readonly start?: RegExp;
  readonly end?: RegExp;
  readonly entry: (line: string, nextLine: string) => Entry | undefined;
}

const XML_ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const words = (line: string): string[] => line.trim().split(/\s+/);

function attribute(line: string, name: string): string | undefined {
  const text = new RegExp(`\\s${name}="([^"]*)"`).exec(line)?.[1];
  return text?.replace(/&(lt|gt|amp|quot|apos);/g, (_, entity: string) => XML_ENTITIES[entity]);
}

const CPLEX: Dialect = {
  recognise: /<CPLEXSolution/,
  end: /<\/variables>/,
  entry: (line) =>
    /<variable\s/.test(line) ? [attribute(line, 'name') ?? '', attribute(line, 'value')] : undefined,
};

const HIGHS: Dialect = {
  recognise: /^# Primal solution values/m,
  empty: /^# Primal solution values\s+None/m,
  start: /^# Columns/,
  end: /^#/,
  // The sparse style adds the column's number.
  entry: (line) => [words(line)[0], words(line)[1]],
};

const HIGHS_PRETTY: Dialect = {
  recognise: /^ *Index\s+Status\s+Lower\s+Upper\s+Primal/m,
  start: /^\s*Index\s/,
  end: /^Rows/,
  entry(line) {
    const [, , , primal] = words(line).filter((word) => !Number.isNaN(parseNumber(word)));
    return [words(line).at(-1) as string, primal];
  },
};

const CBC: Dialect = {
  recognise: /^.* - objective value/,
  empty: /^.*(infeasible|unbounded|no integer solution)/i,
  start: /objective value/,
  entry(line) {
    const [, name, value] = words(line.replace(/^\s*\*\*/, ''));
    return [name, value];
  },
};

const GLPK_REPORT: Dialect = {
  recognise: /^ *No\.\s+Column name/m,
  empty: /^Status:.*(EMPTY|UNDEFINED|INFEASIBLE|UNBOUNDED)/m,
  start: /Column name/,
  end: /^(Integer feasibility|Karush|End of output)/,
  entry(line, nextLine) {
    if (!/^ {0,5}\d+ \S/.test(line)) return undefined;
    // A long name has its line to itself.
    const [, name, ...fields] = words(words(line).length === 2 ? `${line} ${nextLine}` : line);
    return [name, fields.find((field) => !/^(\*|B|N[LUFS])$/.test(field))];
  },
};

const GLPK_RAW: Dialect = {
  recognise: /^s (mip|bas|ipt) \d+ \d+ /m,
  empty: /^s \w+ \d+ \d+ [nui] /m,
  entry(line) {
    const [tag, position, ...fields] = words(line);
    return tag === 'j' ? [Number(position) - 1, fields.find((field) => !/^[a-z]$/.test(field))] : undefined;
  },
};

/** Gurobi, SCIP, MIPLIB, and lists that people write. */
const NAMES_AND_VALUES: Dialect = {
  recognise: /^/,
  entry(line) {
    if (/^\s*(#|=obj=|solution status:|objective value:|"?(name|variable)"?\W+value\W*$)/i.test(line))
      return undefined;
    const text = line.replace(/\(obj:[^)]*\)\s*$/, '').trim();
    const [, name = text, value] =
      /^(.*?[^\s=:])[\s=:]+(\S+)$/.exec(text) ?? /^(.*)[,;](.*)$/.exec(text) ?? [];
    return [name.replace(/^"(.*)"$/, '$1'), value];
  },
};

const DIALECTS = [CPLEX, HIGHS, HIGHS_PRETTY, CBC, GLPK_REPORT, GLPK_RAW];

/** Whether the text carries the marks of a solver's own format. */
export function isSolverOutput(text: string): boolean {
  return DIALECTS.some((dialect) => dialect.recognise.test(text));
}

export function parseSolutionValues(text: string, source: string): SolutionValue[] {
  const { empty, start, end, entry } =
    DIALECTS.find(({ recognise }) => recognise.test(text)) ?? NAMES_AND_VALUES;
  if (empty?.test(text)) throw new InputError(`${source}: the solver that wrote this found no solution.`);
  const lines = text.split('\n');
  const values: SolutionValue[] = [];
  const first = start ? lines.findIndex((line) => start.test(line)) + 1 : 0;
  for (let index = first; index < lines.length && !end?.test(lines[index]); index++) {
    const found = lines[index].trim() === '' ? undefined : entry(lines[index], lines[index + 1] ?? '');
    if (!found) continue;
    const value = parseNumber(found[1] ?? '');
    if (!Number.isFinite(value)) {
      const line = quote(lines[index].trim());
      throw new InputError(`${source}, line ${index + 1}: expected a variable and its value, found ${line}.`);
    }
    values.push({ column: found[0], value, line: index + 1 });
  }
  return values;
}
