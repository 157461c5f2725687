// Kinds of proof, each with cases of rising effort, so that a long one can be found whatever the solver's speed.
import { loadProblem } from '../../api/load-problem.js';
import { parseLp } from '../../formats/mip/lp-reader.js';
import { shuffledRange } from '../../solver/qap/heuristic/matching.js';
import { createRandom } from '../../solver/random.js';
import { marketSplit } from '../../test/mip/support.js';
import { denseQap } from '../../test/support/dense-qap.js';
import { findInstance, readMatrices } from '../suite/instances.js';

const LANGUAGES = ['english', 'german', 'spanish', 'french', 'russian'];

/** Seed 1 takes the first rows of both matrices. Any other draws those of the second. */
const partOf = (name) => (size, dataFolder, seed) => {
  const { flow, distance } = readMatrices(findInstance(dataFolder, name));
  const all = [...flow.keys()];
  const cut = (matrix, order) => {
    const kept = order.slice(0, size);
    return Float64Array.from(kept.flatMap((row) => kept.map((column) => matrix[row][column])));
  };
  const drawn = seed === 1 ? all : [...shuffledRange(all.length, createRandom(seed))];
  const terms = [{ flow: cut(flow, all), distance: cut(distance, drawn) }];
  return { kind: 'qap', qap: { size, constant: 0, terms, pairRules: [] } };
};

/** Any seed but 1 moves on to a later language. */
const keyboard = (fields) => async (name, _, seed) => {
  const [board, language] = name.split('-');
  const corpus = LANGUAGES[(LANGUAGES.indexOf(language) + seed - 1) % LANGUAGES.length];
  const design = { version: 1, board, corpus, ...fields };
  return { kind: 'qap', qap: (await loadProblem({ design }, {})).qap };
};

function knapsacks(size, seed) {
  const random = createRandom(seed);
  const names = Array.from({ length: size }, (_, column) => `x${column}`);
  const weights = Array.from({ length: 10 }, () => names.map(() => 1 + Math.floor(1000 * random())));
  const values = names.map((_, column) =>
    Math.floor(weights.reduce((sum, row) => sum + row[column], 0) / 10 + 500 * random()),
  );
  const sum = (factors) => factors.map((factor, column) => `${factor} ${names[column]}`).join(' + ');
  const rows = weights.map(
    (row) => `${sum(row)} <= ${Math.floor(row.reduce((total, weight) => total + weight) / 4)}`,
  );
  return ['Maximize', sum(values), 'Subject To', ...rows, 'Binaries', names.join(' '), 'End\n'].join('\n');
}

const program = (text) => ({ kind: 'mip', model: parseLp(text, 'generated') });

function linearised(name, _, seed) {
  const [size, number] = name.split('-').map(Number);
  return { kind: 'qap', qap: denseQap(size, number + 100 * (seed - 1)), method: 'kb' };
}

const sizes = (first, last, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
const KEYBOARDS = ['ansi-english', 'iso-german', 'iso-french', 'iso-english', 'iso-russian', 'iso-spanish'];
const TRIGRAMS = { name: 'ergonomic', rolls: -1, alternations: -0.5, redirects: 2, badRedirects: 4 };
const LIMITS = { sameFingerBigrams: '0.9%', littleFinger: '8%' };

/** `spec(case, dataFolder, seed)` gives the problem. The cases are tried in order. */
export const FAMILIES = [
  { id: 'grid', name: 'items of nug30', cases: sizes(24, 30), spec: partOf('nug30') },
  {
    id: 'uniform',
    name: 'items of tai20a, or beyond 20 of tai40a',
    cases: sizes(20, 23),
    spec: (size, ...rest) => partOf(size <= 20 ? 'tai20a' : 'tai40a')(size, ...rest),
  },
  { id: 'sparse', name: 'items of tho30', cases: sizes(26, 30), spec: partOf('tho30') },
  { id: 'hospital', name: 'items of kra30a', cases: sizes(27, 30), spec: partOf('kra30a') },
  { id: 'dense', name: 'items of wil50', cases: [29, 28, 27, 30, 31], spec: partOf('wil50') },
  { id: 'comfort', name: 'keyboard for comfort', cases: KEYBOARDS, spec: keyboard({ model: 'comfort' }) },
  {
    id: 'trigrams',
    name: 'keyboard with trigrams and limits',
    cases: ['iso-german', 'iso-french', 'iso-english', 'iso-spanish', 'iso-russian', 'ansi-english'],
    spec: keyboard({ model: TRIGRAMS, limits: LIMITS }),
  },
  {
    id: 'knapsacks',
    name: 'ten knapsacks',
    cases: sizes(75, 100, 5),
    spec: (size, _, seed) => program(knapsacks(size, seed)),
  },
  {
    id: 'market',
    name: 'market split',
    cases: sizes(26, 32, 2),
    spec: (size, _, seed) => program(marketSplit(seed, 3, size)),
  },
  {
    id: 'linearised',
    name: 'Kaufman-Broeckx by LP (size-number)',
    cases: ['10-2', '10-3', '10-4', '11-2', '11-3'],
    spec: linearised,
  },
];
