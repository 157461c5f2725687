import { leastBy } from '../../numbers.js';
import { BRANCHING } from '../../tuning.js';
import { allowedOn, itemLine, type Line, slotLine } from '../mask.js';
import { allPlacements, type NodeBound, type Subproblem } from '../subproblem.js';
import type { Branching, Visit } from './visit.js';

/** A line's placements, by orbit. */
interface Choices {
  readonly line: Line;
  readonly orbits: readonly (readonly number[])[];
}

function choicesOfLines(visit: Visit): Choices[] {
  const { size } = visit.model.qap;
  const { mask, items, slots, spareRows } = visit.subproblem;
  const isSpare = new Uint8Array(size);
  for (const row of spareRows) isSpare[items[row]] = 1;
  const choicesOn = (line: Line): Choices => {
    const orbits = new Map<number, number[]>();
    for (const placement of allowedOn(mask, size, line)) {
      const orbit = visit.orbitOf(placement);
      const known = orbits.get(orbit);
      if (!known) orbits.set(orbit, [placement]);
      // The last spare item is placed first, so that the first can go on standing for the rest.
      else if (isSpare[Math.floor(placement / size)]) known.unshift(placement);
      else known.push(placement);
    }
    return { line, orbits: [...orbits.values()] };
  };
  return [
    ...Array.from(
      items.filter((_, row) => !spareRows.includes(row)),
      (item) => choicesOn(itemLine(size, item)),
    ),
    ...Array.from(slots, (slot) => choicesOn(slotLine(size, slot))),
  ];
}

/** Spreads values that belong to a subproblem's placements over the whole mask. */
export function byPlacement({ mask, placements }: Subproblem, values: Float64Array): Float64Array {
  const spread = new Float64Array(mask.length);
  placements.forEach((placement, position) => (spread[placement] = values[position]));
  return spread;
}

/** One child for each choice of the line whose children keep the least of the gap. */
export function branchOnReducedCosts(visit: Visit, { bound, placementBounds }: NodeBound): Branching {
  const cutoff = visit.task.cutoff();
  const bounds = new Float64Array(visit.subproblem.mask.length);
  for (const { placement, position } of allPlacements(visit.subproblem))
    bounds[placement] = placementBounds[position];
  const load = ([placement]: readonly number[]): number =>
    BRANCHING.leafLoad +
    (cutoff === Infinity ? 1 : Math.max(0, (cutoff - bounds[placement]) / (cutoff - bound)) ** 2);
  const { line, orbits } = leastBy(choicesOfLines(visit), (choices) =>
    choices.orbits.reduce((sum, orbit) => sum + load(orbit), 0),
  );
  return { line, groups: orbits.map(([first]) => [first]).sort(([a], [b]) => bounds[a] - bounds[b]) };
}

/** What the doubly nonnegative relaxation says of each placement, by position in the mask. */
export interface FractionalSolution {
  readonly fractions: Float64Array;
  /** The dual's diagonal: how much the bound resists a change of that fraction. */
  readonly pressures: Float64Array;
}

export interface FractionalBranching extends Branching {
  /** About how much the children's relaxations will exceed their parent's. */
  readonly gain: number;
  /** The fraction of each group, and then of the rest of the line. */
  readonly shares: readonly number[];
  /** Whether that rest has more than one choice. */
  readonly isRestWide: boolean;
}

/**
 * Branches on the line that is undecided where it matters most, and among the fewest choices. The likely ones get
 * a child each. The unlikely ones, up to a small total fraction, share one, which closes about as fast.
 */
export function branchOnFractions(
  visit: Visit,
  { fractions, pressures }: FractionalSolution,
): FractionalBranching {
  const fractionOf = (placements: readonly number[]): number =>
    placements.reduce((sum, placement) => sum + fractions[placement], 0);
  const addTension = (sum: number, placement: number): number =>
    sum + fractions[placement] * (1 - fractions[placement]) * pressures[placement];
  const tensionOf = ({ orbits }: Choices): number =>
    orbits.reduce((sum, orbit) => orbit.reduce(addTension, sum), 0);
  const entropyOf = ({ orbits }: Choices): number =>
    orbits
      .map(fractionOf)
      .reduce((sum, fraction) => sum - (fraction > 0 ? fraction * Math.log(fraction) : 0), 0);
  const best = leastBy(
    choicesOfLines(visit),
    (choices) => -tensionOf(choices) * Math.exp(-BRANCHING.entropyPenalty * entropyOf(choices)),
  );
  const groups: number[][] = [];
  let rest = fractionOf(best.orbits.flat());
  for (const orbit of best.orbits.toSorted((first, second) => fractionOf(second) - fractionOf(first))) {
    if (groups.length > 0 && rest < BRANCHING.restFraction) break;
    groups.push([orbit[0]]);
    rest -= fractionOf(orbit);
  }
  const isRestWide = best.orbits.length > groups.length + 1;
  return {
    line: best.line,
    groups,
    gain: tensionOf(best),
    shares: [...groups.map(fractionOf), rest],
    isRestWide,
  };
}
