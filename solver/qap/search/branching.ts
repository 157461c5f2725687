import { allowedOn, itemLine, type Line, slotLine } from '../mask.js';
import type { NodeBound } from '../subproblem.js';
import type { Branching, Visit } from './visit.js';

/** A line's placements, by orbit. */
export interface Choices {
  readonly line: Line;
  readonly isItem: boolean;
  readonly orbits: readonly (readonly number[])[];
}

export function choicesOfLines(visit: Visit): Choices[] {
  const { size } = visit.model.qap;
  const { mask, items, slots } = visit.subproblem;
  const choicesOn = (line: Line, isItem: boolean): Choices => {
    const orbits = new Map<number, number[]>();
    for (const placement of allowedOn(mask, size, line)) {
      const orbit = visit.orbitOf(placement);
      orbits.set(orbit, [...(orbits.get(orbit) ?? []), placement]);
    }
    return { line, isItem, orbits: [...orbits.values()] };
  };
  return [
    ...Array.from(items, (item) => choicesOn(itemLine(size, item), true)),
    ...Array.from(slots, (slot) => choicesOn(slotLine(size, slot), false)),
  ];
}

/** Spreads values that belong to the subproblem's placements over the whole mask. */
export function byPlacement(visit: Visit, values: Float64Array): Float64Array {
  const spread = new Float64Array(visit.subproblem.mask.length);
  visit.subproblem.placements.forEach((placement, position) => (spread[placement] = values[position]));
  return spread;
}

export function leastBy<Option>(options: readonly Option[], score: (option: Option) => number): Option {
  const scores = options.map(score);
  return options[scores.reduce((best, value, index) => (value < scores[best] ? index : best), 0)];
}

/** One child for each choice of the line whose children keep the least of the gap. */
export function branchOnReducedCosts(visit: Visit, { bound, placementBounds }: NodeBound): Branching {
  const cutoff = visit.task.cutoff();
  const bounds = byPlacement(visit, placementBounds);
  const load = ([placement]: readonly number[]): number =>
    0.2 + (cutoff === Infinity ? 1 : Math.max(0, (cutoff - bounds[placement]) / (cutoff - bound)) ** 2);
  const { line, orbits } = leastBy(choicesOfLines(visit), (choices) =>
    choices.orbits.reduce((sum, orbit) => sum + load(orbit), 0),
  );
  return { line, groups: orbits.map(([first]) => [first]).sort(([a], [b]) => bounds[a] - bounds[b]) };
}

const T = (globalThis as any).T ?? {};
export function branchOnFractions(visit: Visit, fractions: Float64Array, lineScores: Float64Array): Branching {
  const shares = byPlacement(visit, fractions);
  const lines = choicesOfLines(visit);
  const { line, orbits } = leastBy(lines, (choices) => -lineScores[lines.indexOf(choices)] * (T.sym ? (choices.orbits.flat().length / choices.orbits.length) ** T.sym : 1));
  const shareOf = (orbit: readonly number[]): number => orbit.reduce((sum, placement) => sum + shares[placement], 0);
  const sorted = orbits.toSorted((a, b) => shareOf(b) - shareOf(a));
  if (T.half) {
    const group = [];
    let mass = 0;
    for (const orbit of sorted.slice(0, Math.max(1, sorted.length - 1))) {
      if (group.length > 0 && mass + shareOf(orbit) / 2 > T.half) break;
      group.push(orbit[0]);
      mass += shareOf(orbit);
    }
    return { line, groups: [group] };
  }
  let rest = 1;
  const groups = [];
  for (const orbit of sorted) {
    if (groups.length > 0 && rest < (T.rest ?? 0.25)) break;
    groups.push([orbit[0]]);
    rest -= shareOf(orbit);
  }
  return { line, groups };
}
