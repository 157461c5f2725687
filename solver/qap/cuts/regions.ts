// Finds the regions whose borders add up to a problem's distances: the rows and columns of a grid, or the clusters
// and half-planes of points in a plane. Triangle cuts on any others gain little.
import { addMultiple, largestAbsolute } from '../../numbers.js';
import { REGIONS } from '../../tuning.js';
import type { CostModel } from '../cost-model.js';

/** Either matrix of a term may be the one that holds distances. */
export interface Regions {
  /** What a region is a set of. Its triangles join three of the other kind, called members. */
  readonly of: 'slots' | 'items';
  /** For each region and element, 1 inside and -1 outside. */
  readonly signs: readonly Int8Array[];
}

interface Fit {
  readonly signs: Int8Array[];
  /** The share of the distances' squared norm that the regions leave unexplained. */
  readonly rest: number;
}

/** A region's border is the matrix that is 1 for two elements on different sides. */
interface Candidate {
  readonly signs: Int8Array;
  readonly inside: number;
  /** Its border's products with itself and with the distances. */
  readonly norm: number;
  readonly product: number;
}

interface Chosen {
  weight: number;
  /** Of its border with each candidate's. */
  readonly products: Float64Array;
}

/** Triangles have single-precision prices in the costs' own units, and one that overflowed would spoil the iterate. */
const MOST_MAGNITUDE = 1e32;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** One kind of matrix of all terms, each weighted by its partner, and made symmetric. */
function distancesOf({ terms, qap: { size } }: CostModel, of: Regions['of']): Float64Array {
  const sum = new Float64Array(size * size);
  for (const { flow, distance } of terms) {
    const [own, partner] = of === 'slots' ? [distance, flow] : [flow, distance];
    const weight = sumOf(partner);
    own.forEach((value, entry) => {
      sum[entry] += weight * value;
      sum[(entry % size) * size + Math.floor(entry / size)] += weight * value;
    });
  }
  const largest = largestAbsolute(sum) || 1;
  return sum.map((value) => value / largest);
}

/** Takes out what depends on one element alone, since that is a linear cost. */
function centred(distances: Float64Array, size: number): Float64Array {
  const rows = new Float64Array(size).map((_, row) =>
    sumOf(distances.subarray(row * size, (row + 1) * size)),
  );
  const total = sumOf(rows) / ((size - 1) * (size - 2));
  return distances.map((value, entry) => {
    const [row, column] = [Math.floor(entry / size), entry % size];
    return row === column ? 0 : value - (rows[row] + rows[column]) / (size - 2) + total;
  });
}

/** The product of two centred borders, from the sizes of their regions and of the overlap. */
function borderProduct(size: number, first: number, second: number, both: number): number {
  const [onlyFirst, onlySecond, neither] = [first - both, second - both, size - first - second + both];
  const byRows =
    both * (size - first) * (size - second) +
    onlyFirst * (size - first) * second +
    onlySecond * first * (size - second) +
    neither * first * second;
  const totals = 4 * first * (size - first) * second * (size - second);
  return (
    2 * (both * neither + onlyFirst * onlySecond) -
    (2 * byRows) / (size - 2) +
    totals / ((size - 1) * (size - 2))
  );
}

/** For each two elements, those that are nearer to the first; and for each one, those before its widest gap. */
function* proposals(distances: Float64Array, size: number): Generator<(element: number) => boolean> {
  for (let centre = 0; centre < size; centre++) {
    const away = distances.subarray(centre * size, (centre + 1) * size);
    for (let other = 0; other < centre; other++)
      yield (element) => away[element] < distances[other * size + element];
    const sorted = away.toSorted();
    const gaps = sorted.subarray(1, size - 2).map((value, rank) => sorted[rank + 2] - value);
    const radius = sorted[1 + gaps.indexOf(Math.max(...gaps))];
    yield (element) => away[element] <= radius;
  }
}

function productWithBorder(matrix: Float64Array, signs: Int8Array): number {
  const size = signs.length;
  let product = 0;
  for (let row = 0; row < size; row++) {
    if (signs[row] < 0) continue;
    for (let column = 0; column < size; column++)
      product += (1 - signs[column]) * matrix[row * size + column];
  }
  return product;
}

function candidatesFor(distances: Float64Array, target: Float64Array, size: number): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const isInside of proposals(distances, size)) {
    const signs = new Int8Array(size);
    const side = isInside(0);
    let inside = 0;
    for (let element = 0; element < size; element++) {
      signs[element] = isInside(element) === side ? 1 : -1;
      if (signs[element] > 0) inside++;
    }
    const key = signs.join();
    if (inside < 2 || inside > size - 2 || candidates.has(key)) continue;
    const product = productWithBorder(target, signs);
    candidates.set(key, { signs, inside, product, norm: borderProduct(size, inside, inside, inside) });
  }
  return [...candidates.values()];
}

/** Sweeps over the weights of the chosen borders. The other candidates are brought up to date once, at the end. */
function refit(
  chosen: ReadonlyMap<number, Chosen>,
  candidates: readonly Candidate[],
  unexplained: Float64Array,
): void {
  const [indices, borders] = [[...chosen.keys()], [...chosen.values()]];
  const left = Float64Array.from(indices, (index) => unexplained[index]);
  const amongChosen = borders.map(({ products }) => Float64Array.from(indices, (index) => products[index]));
  const before = borders.map(({ weight }) => weight);
  for (let sweep = 0; sweep < REGIONS.sweeps; sweep++) {
    borders.forEach((border, rank) => {
      const change = Math.max(-border.weight, left[rank] / candidates[indices[rank]].norm);
      border.weight += change;
      addMultiple(left, amongChosen[rank], -change);
    });
  }
  borders.forEach(({ weight, products }, rank) => addMultiple(unexplained, products, before[rank] - weight));
}

/** Least squares with no negative weight, adding at each turn the border that explains most of what is left. */
function fit(distances: Float64Array, size: number): Fit {
  const target = centred(distances, size);
  const total = sumOf(target.map((value) => value * value));
  const candidates = total > 1e-9 ? candidatesFor(distances, target, size) : [];
  const unexplained = Float64Array.from(candidates, ({ product }) => product);
  const chosen = new Map<number, Chosen>();
  const rest = (): number =>
    [...chosen].reduce(
      (share, [index, { weight }]) =>
        share - (weight * (candidates[index].product + unexplained[index])) / total,
      1,
    );
  for (let turn = 0; turn < REGIONS.turns; turn++) {
    let [best, bestGain] = [-1, REGIONS.leastGain * total];
    candidates.forEach(({ norm }, index) => {
      const gain = Math.max(0, unexplained[index]) ** 2 / norm;
      if (gain > bestGain && !chosen.has(index)) [best, bestGain] = [index, gain];
    });
    const hopedFor = (REGIONS.hopeInGains * bestGain * (REGIONS.turns - turn)) / total;
    if (best < 0 || (turn >= REGIONS.leastTurns && rest() - hopedFor > REGIONS.mostRest)) break;
    const { signs, inside } = candidates[best];
    const products = Float64Array.from(candidates, (other) => {
      let both = 0;
      for (let element = 0; element < size; element++) if (signs[element] + other.signs[element] > 0) both++;
      return borderProduct(size, inside, other.inside, both);
    });
    chosen.set(best, { weight: 0, products });
    refit(chosen, candidates, unexplained);
  }
  const ranked = [...chosen]
    .map(([index, { weight }]) => ({ ...candidates[index], weight }))
    .sort((first, second) => second.weight ** 2 * second.norm - first.weight ** 2 * first.norm);
  const kept = ranked.filter(({ weight }) => weight > REGIONS.leastWeight * ranked[0].weight);
  return { signs: kept.slice(0, REGIONS.most).map(({ signs }) => signs), rest: rest() };
}

function findRegions(model: CostModel): Regions | undefined {
  const { size } = model.qap;
  if (size < 4 || size > REGIONS.mostElements || model.magnitude > MOST_MAGNITUDE) return undefined;
  const [ofSlots, ofItems] = (['slots', 'items'] as const).map((of) => ({
    of,
    ...fit(distancesOf(model, of), size),
  }));
  const { of, signs, rest } = ofItems.rest < ofSlots.rest ? ofItems : ofSlots;
  if (!(rest <= REGIONS.mostRest) || signs.length === 0) return undefined;
  // One row of a lifted matrix stands for all the spare items.
  const idle = model.isIdle.indexOf(1);
  const withIdleAlike = (region: Int8Array): Int8Array =>
    region.map((sign, item) => (model.isIdle[item] ? region[idle] : sign));
  return { of, signs: of === 'items' ? signs.map(withIdleAlike) : signs };
}

const known = new WeakMap<CostModel, Regions | undefined>();

/** Undefined if neither the slots nor the items lie like points in space, or the costs are too large to cut. */
export function regionsOf(model: CostModel): Regions | undefined {
  if (!known.has(model)) known.set(model, findRegions(model));
  return known.get(model);
}
