// Tells the kinds of problem apart that call for different searches.
import { createRandom } from '../../random.js';
import type { Qap } from '../instance.js';
import { LANDSCAPE } from '../../tuning.js';

/**
 * `sparse`: large, and items have few neighbours. `rugged`: the matrices look like noise, so good solutions
 * have little in common. `structured`: all others, keyboards among them.
 */
export type Landscape = 'sparse' | 'rugged' | 'structured';

const PROBES = 8;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
const squaredNorm = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/**
 * Whether the entries off the diagonal are of one scale, and no direction stands out among them. The second test
 * estimates `n · ‖AAᵀ‖² / ‖A‖⁴` of the centred matrix, which is 2 for noise and grows with n for points in a plane.
 */
function looksLikeNoise(matrix: Float64Array, size: number): boolean {
  const isDiagonal = (cell: number): boolean => cell % (size + 1) === 0;
  const cells = size * (size - 1);
  const mean = sumOf(matrix.filter((_, cell) => !isDiagonal(cell))) / cells;
  const centred = matrix.map((value, cell) => (isDiagonal(cell) ? 0 : value - mean));
  const energy = squaredNorm(centred);
  const kurtosis = (cells * squaredNorm(centred.map((value) => value * value))) / energy ** 2;
  if (!(kurtosis <= LANDSCAPE.mostKurtosisOfNoise)) return false;

  const times = (vector: Float64Array, rowStep: number, columnStep: number): Float64Array =>
    vector.map((_, row) =>
      vector.reduce((sum, value, column) => sum + centred[row * rowStep + column * columnStep] * value, 0),
    );
  const random = createRandom(1);
  let stretch = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const signs = Float64Array.from({ length: size }, () => (random() < 0.5 ? 1 : -1));
    stretch += squaredNorm(times(times(signs, 1, size), size, 1)) / PROBES;
  }
  return (size * stretch) / energy ** 2 <= LANDSCAPE.mostConcentrationOfNoise;
}

export const flowCountOf = ({ terms }: Qap): number =>
  terms.reduce((count, { flow }) => count + flow.filter(Boolean).length, 0);

export function landscapeOf(qap: Qap): Landscape {
  const { size, terms, cubic, limits = [], pairRules } = qap;
  if (cubic || limits.length > 0) return 'structured';
  if (size >= LANDSCAPE.leastSparseSize && flowCountOf(qap) <= LANDSCAPE.mostFlowsPerSparseItem * size)
    return 'sparse';
  const isRugged =
    size >= LANDSCAPE.leastRuggedSize &&
    pairRules.length === 0 &&
    terms.every(({ flow, distance }) => looksLikeNoise(flow, size) && looksLikeNoise(distance, size));
  return isRugged ? 'rugged' : 'structured';
}
