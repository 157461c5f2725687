import type { PairRule } from '../../solver/qap/instance.js';
import type { Key } from '../board/board.js';
import { ruleMasks } from './masks.js';
import type { Rule } from './rule.js';

/** Steps of one search, about a tenth of a second's worth. A set that needs more is left to the solver. */
const SEARCH_STEPS = 10_000_000;
/** Steps of all the searches that narrow a clash down. */
const NARROWING_STEPS = 10 * SEARCH_STEPS;

/** Testing two keys against a rule costs about this many look-ups in a mask. */
const STEPS_PER_KEY_TEST = 20;

/** By item, the slots still open to it. Items without a rule can take whatever is left, and have no entry. */
type Domains = Map<number, readonly number[]>;

interface Budget {
  steps: number;
}

/** Rules that cannot all hold, none of which can be spared as far as is known. Undefined if no clash is proven. */
export function findClash(rules: readonly Rule[], slots: readonly Key[]): Rule[] | undefined {
  if (!isImpossible(rules, slots, { steps: SEARCH_STEPS })) return undefined;
  let clash = [...rules];
  let stepsLeft = NARROWING_STEPS;
  for (const rule of rules.toReversed()) {
    const without = clash.filter((other) => other !== rule);
    const budget = { steps: SEARCH_STEPS };
    if (isImpossible(without, slots, budget)) clash = without;
    stepsLeft -= SEARCH_STEPS - budget.steps;
    if (stepsLeft < 0) break;
  }
  return clash;
}

function isImpossible(rules: readonly Rule[], slots: readonly Key[], budget: Budget): boolean {
  const size = slots.length;
  const { forbidden, pairRules } = ruleMasks(rules, slots);
  budget.steps -= pairRules.length * size * size;
  const paired = [...new Set(pairRules.flatMap((rule) => [rule.first, rule.second]))];
  const limited = [...paired, ...rules.flatMap((rule) => rule.placements.map(({ item }) => item))];
  const allowedFor = (item: number): number[] =>
    [...slots.keys()].filter((slot) => !forbidden?.[item * size + slot]);

  const refute = (given: Domains): boolean => {
    const domains = withoutTakenSlots(given);
    budget.steps -= domains.size * size;
    if (!narrowByPairs(domains, pairRules, size, budget) || !canMatch([...domains.values()], budget))
      return true;
    const open = paired.filter((item) => domains.get(item)!.length > 1);
    if (open.length === 0 || budget.steps < 0) return false;
    const item = open.reduce((best, other) =>
      domains.get(other)!.length < domains.get(best)!.length ? other : best,
    );
    return domains.get(item)!.every((slot) => refute(new Map(domains).set(item, [slot])));
  };
  const domains = withoutTakenSlots(new Map(limited.map((item) => [item, allowedFor(item)])));
  // Trying every order of items that one rule treats alike would take too long, so first look for their keys alone.
  const lacksKeys = ({ mutual }: Rule): boolean => {
    if (!mutual) return false;
    const open = [...new Set(mutual.items.flatMap((item) => domains.get(item) ?? [...slots.keys()]))];
    return lacksClique(
      open,
      mutual.items.length,
      (one, other) => mutual.allows(slots[one], slots[other]),
      budget,
    );
  };
  return rules.some(lacksKeys) || refute(domains);
}

/** Whether it is proven that no `size` of the slots all fit each other. */
function lacksClique(
  slots: readonly number[],
  size: number,
  fits: (one: number, other: number) => boolean,
  budget: Budget,
): boolean {
  if (size === 0 || budget.steps < 0) return false;
  // A clique takes at most one slot from a group in which no two fit.
  const groups: number[][] = [];
  for (const slot of slots) {
    const group = groups.find((members) => members.every((member) => !fits(slot, member)));
    if (group) group.push(slot);
    else groups.push([slot]);
  }
  budget.steps -= STEPS_PER_KEY_TEST * slots.length * (groups.length + 1);
  const ordered = groups.flat();
  const firstNeeded = groups.slice(0, size - 1).flat().length;
  return ordered.every(
    (slot, at) =>
      at < firstNeeded ||
      lacksClique(
        ordered.slice(0, at).filter((other) => fits(slot, other)),
        size - 1,
        fits,
        budget,
      ),
  );
}

function withoutTakenSlots(domains: Domains): Domains {
  const taken = new Set([...domains.values()].filter((slots) => slots.length === 1).flat());
  return new Map(
    [...domains].map(([item, slots]) => [
      item,
      slots.length === 1 ? slots : slots.filter((slot) => !taken.has(slot)),
    ]),
  );
}

/** Drops each slot that leaves a partner nowhere to go, until none is left to drop. False if an item runs out. */
function narrowByPairs(
  domains: Domains,
  pairRules: readonly PairRule[],
  size: number,
  budget: Budget,
): boolean {
  for (let changed = true; changed;) {
    changed = false;
    for (const { first, second, forbidden } of pairRules) {
      const [firstSlots, secondSlots] = [domains.get(first)!, domains.get(second)!];
      const fits = (one: number, other: number): boolean => {
        budget.steps--;
        return one !== other && !forbidden[one * size + other];
      };
      const firstLeft = firstSlots.filter((one) => secondSlots.some((other) => fits(one, other)));
      const secondLeft = secondSlots.filter((other) => firstLeft.some((one) => fits(one, other)));
      if (firstLeft.length === 0) return false;
      changed ||= firstLeft.length < firstSlots.length || secondLeft.length < secondSlots.length;
      domains.set(first, firstLeft).set(second, secondLeft);
    }
  }
  return true;
}

/** Whether each list can give a different one of its options, by augmenting paths. */
function canMatch(lists: readonly (readonly number[])[], budget: Budget): boolean {
  const holder = new Map<number, number>();
  const claim = (list: number, tried: Set<number>): boolean => {
    budget.steps -= lists[list].length;
    const option =
      lists[list].find((free) => !holder.has(free)) ??
      lists[list].find((held) => !tried.has(held) && claim(holder.get(held)!, tried.add(held)));
    if (option !== undefined) holder.set(option, list);
    return option !== undefined;
  };
  return lists.every((_, list) => claim(list, new Set()));
}
