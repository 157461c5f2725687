import { InputError } from '../../solver/errors.js';
import { quote } from '../suggest.js';

export interface Token {
  readonly kind: 'section' | 'label' | 'name' | 'number' | 'sign' | 'comparison' | 'times' | 'end-of-file';
  /** A section's is its key in SECTION_WORDS, and a comparison's is `<`, `>` or `=`. */
  readonly text: string;
  readonly line: number;
}

const SECTION_WORDS = {
  minimise: 'min(imi[sz]e|imum)?',
  maximise: 'max(imi[sz]e|imum)?',
  constraints: 'subject\\s+to|such\\s+that|s\\.t\\.|st\\.?|lazy\\s+constraints',
  bounds: 'bounds?',
  'general constraints': 'gen(eral)?\\s+con(str(aint)?)?s?|gencons?|g\\.c\\.',
  generals: 'gen(erals?)?|int(egers?)?',
  binaries: 'bin(ary|aries)?',
  semicontinuous: 'semi-continuous|semis?',
  'special ordered sets (SOS)': 'sos[12]?',
  'user cuts': 'user\\s+cuts',
  'piecewise-linear functions': 'pwl(obj)?',
  scenarios: 'scenario',
  end: 'end',
};
const SECTION_PATTERNS = Object.entries(SECTION_WORDS).map(([section, words]) => {
  // What follows tells a keyword from a variable or a row that happens to have its name.
  const startsExpression = ['minimise', 'maximise', 'constraints'].includes(section);
  const follower = startsExpression ? '[<>=:]' : '[<>=:+-]';
  const pattern = `^\\s*(${words})(\\s*:\\s*$|(?=\\s|$)(?!\\s*(${follower}|free\\s*$)))`;
  return { section, pattern: new RegExp(pattern, 'i') };
});

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/.source;
// Gurobi writes subscripts in brackets, and they may hold anything but spaces.
const NAME = /[^\s\d+\-<>=:*^[\]−–≤≥](?:\[[^\s[\]]*\]|[^\s+\-<>=:*^[−–≤≥])*/.source;
const LABEL = /[^\s+\-<>=:*^][^\s<>=:]{0,254}/.source;
const TOKEN = new RegExp(`\\s*(?:(${LABEL})\\s*:|(${NUMBER})|(${NAME})|(<?->|[<>=]=|=[<>]|\\S))`, 'iy');

/** The tokens of a file in CPLEX LP format, ending in an endless run of `end-of-file`. */
export function* lpTokens(text: string, source: string): Generator<Token, never> {
  let line = 0;
  let hasObjective = false;
  const fail = (cause: string): never => {
    throw new InputError(`${source}, line ${line}: ${cause}`);
  };
  for (const written of text.split('\n')) {
    line++;
    let rest = written.split('\\', 1)[0].trimEnd();
    if (rest.endsWith(';') || /^\s*\/[*/]/.test(rest)) {
      fail("lp_solve's LP format is not supported, only CPLEX's, in which no line ends in a semicolon.");
    }
    for (const { section, pattern } of SECTION_PATTERNS) {
      const isObjective = section.endsWith('imise');
      const match = pattern.exec(rest);
      // Once the objective has begun, a short "min" or "max" is a variable, and "max:" is a label.
      if (!match || (hasObjective && /^\s*(min|max)\b/i.test(match[0]))) continue;
      if (match[0].endsWith(':') && !isObjective && match[1].length < 7) continue;
      hasObjective ||= isObjective;
      rest = rest.slice(match[0].length);
      if (isObjective && /^\s*multi-objectives/i.test(rest)) fail('multiple objectives are not supported.');
      yield { kind: 'section', text: section, line };
      break;
    }
    for (let position = 0; position < rest.length;) {
      TOKEN.lastIndex = position;
      const [, label, number, name, symbol] = TOKEN.exec(rest) as (string | undefined)[];
      position = TOKEN.lastIndex;
      if (label !== undefined) yield { kind: 'label', text: label, line };
      else if (name !== undefined) yield { kind: 'name', text: name, line };
      else if (symbol !== undefined) yield { ...readSymbol(symbol, fail), line };
      else if (/^[,.]\d/.test(rest.slice(position, position + 2))) {
        fail(`write numbers as 1234.5, not as ${quote(number + rest.slice(position).split(/\s/, 1)[0])}.`);
      } else yield { kind: 'number', text: number as string, line };
    }
  }
  for (;;) yield { kind: 'end-of-file', text: '', line };
}

function readSymbol(symbol: string, fail: (cause: string) => never): Omit<Token, 'line'> {
  if (symbol.endsWith('->')) fail('indicator constraints are not supported.');
  if (symbol === '[' || symbol === '^') fail('quadratic terms are not supported.');
  if (symbol === '*') return { kind: 'times', text: symbol };
  if (/[+−-]/.test(symbol)) return { kind: 'sign', text: symbol === '+' ? '+' : '-' };
  if (/[<≤]/.test(symbol)) return { kind: 'comparison', text: '<' };
  if (/[>≥]/.test(symbol)) return { kind: 'comparison', text: '>' };
  return symbol.startsWith('=') ? { kind: 'comparison', text: '=' } : fail(`unexpected ${quote(symbol)}.`);
}
