import { listOf, quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { type Key, onSameFinger, onSameHand } from '../board/board.js';
import { areAdjacent, distanceBetween } from '../board/geometry.js';
import { selectKeys } from '../board/key-sets.js';
import { SPACE } from '../corpus/characters.js';
import type { Frame } from '../design.js';
import type { RuleFields } from '../design-schema.js';
import { itemsOf, type PairLimit, type Rule } from './rule.js';

type Limits = Pick<Rule, 'placements' | 'pairs' | 'mutual'>;
type PlacementFields = NonNullable<RuleFields['if']>;

interface Relation {
  /** Whether it links each character to the next only, rather than to all the others. */
  readonly isChain?: boolean;
  readonly holds: (first: Key, second: Key, fields: RuleFields) => boolean;
}

const RELATIONS = {
  adjacent: { isChain: true, holds: areAdjacent },
  apart: {
    holds: (first, second, { distance }) =>
      distance === undefined
        ? first !== second && !areAdjacent(first, second)
        : distanceBetween(first, second) >= distance,
  },
  sameHand: { holds: onSameHand },
  differentHand: { holds: (first, second) => !onSameHand(first, second) },
  sameFinger: { holds: onSameFinger },
  differentFinger: { holds: (first, second) => !onSameFinger(first, second) },
  leftOf: { isChain: true, holds: (first, second) => first.x < second.x },
} satisfies Record<string, Relation>;

const RELATION_NAMES = Object.keys(RELATIONS) as (keyof typeof RELATIONS)[];
const KINDS = ['chars', ...RELATION_NAMES, 'if'] as const;
const BELONGS_TO = { in: 'chars', notIn: 'chars', distance: 'apart', then: 'if' } as const;

/** Every string of characters in a rule. */
export function characterFields(fields: RuleFields): string[] {
  const texts = [
    fields.chars,
    fields.if?.chars,
    fields.then?.chars,
    ...RELATION_NAMES.map((name) => fields[name]),
  ];
  return texts.filter((text) => text !== undefined);
}

export function readRule(fields: RuleFields, frame: Frame, place: string): Rule {
  const kinds = KINDS.filter((kind) => fields[kind] !== undefined);
  if (kinds.length !== 1) {
    const fault =
      kinds.length === 0
        ? `needs one of ${listOf(KINDS)}`
        : `has ${listOf(kinds, 'and')}; make a rule of each`;
    throw new InputError(`${place}: this rule ${fault}.`);
  }
  const [kind] = kinds;
  for (const [field, owner] of Object.entries(BELONGS_TO)) {
    if (field in fields && owner !== kind) throw new InputError(`${place}: "${field}" goes with "${owner}".`);
  }
  const labelled = (summary: string, limits: Limits): Rule => ({
    ...limits,
    name: fields.name,
    label: `${fields.name === undefined ? '' : `${fields.name}: `}${summary} (${place})`,
  });
  if (kind === 'chars') {
    const { items, holds, summary } = readPlacement({ ...fields, chars: fields.chars! }, frame, place);
    return labelled(summary, { placements: items.map((item) => ({ item, allows: holds })), pairs: [] });
  }
  if (kind !== 'if')
    return labelled(`${kind} ${quote(fields[kind]!)}`, relationLimits(kind, fields, frame, place));
  if (!fields.then) throw new InputError(`${place}: "if" needs a "then".`);
  const [condition, demand] = [fields.if!, fields.then].map((part) => readPlacement(part, frame, place));
  const allows: PairLimit['allows'] = (first, second) => !condition.holds(first) || demand.holds(second);
  const pairs = condition.items.flatMap((first) => demand.items.map((second) => ({ first, second, allows })));
  return labelled(`if ${condition.summary} then ${demand.summary}`, {
    pairs: pairs.filter(({ first, second }) => first !== second),
    placements: pairs
      .filter(({ first, second }) => first === second)
      .map(({ first }) => ({ item: first, allows: (key) => allows(key, key) })),
  });
}

function readPlacement(
  fields: PlacementFields,
  frame: Frame,
  place: string,
): { items: number[]; holds: (key: Key) => boolean; summary: string } {
  const sets = (['in', 'notIn'] as const).filter((field) => fields[field] !== undefined);
  if (sets.length === 0) throw new InputError(`${place}: "chars" needs "in" or "notIn".`);
  const allowed = new Set(selectKeys(frame.board, fields.in ?? 'all', place));
  for (const key of fields.notIn ? selectKeys(frame.board, fields.notIn, place) : []) allowed.delete(key);
  return {
    items: itemsOf(fields.chars, frame, place),
    holds: (key) => allowed.has(key),
    summary: `${quote(fields.chars)} ${sets.map((field) => `${field} ${[fields[field]].flat().join(', ')}`).join(' and ')}`,
  };
}

function relationLimits(
  kind: keyof typeof RELATIONS,
  fields: RuleFields,
  frame: Frame,
  place: string,
): Limits {
  const { isChain, holds }: Relation = RELATIONS[kind];
  const items = itemsOf(fields[kind]!, frame, place);
  if (items.length < 2) throw new InputError(`${place}: ${kind} needs at least two characters.`);
  const allows: PairLimit['allows'] = (first, second) => holds(first, second, fields);
  return {
    placements: [],
    pairs: items.flatMap((first, at) =>
      items.slice(at + 1, isChain ? at + 2 : undefined).map((second) => ({ first, second, allows })),
    ),
    mutual: isChain ? undefined : { items, allows },
  };
}

/** The space stays on a space bar, and where keys are shared it has one to itself. */
export function spaceRules({ characters, fixedBar, keys, slots }: Frame): Rule[] {
  const space = characters.indexOf(SPACE);
  if (fixedBar) {
    const placements = [{ item: space, allows: (key: Key) => key === fixedBar }];
    return [
      { label: 'the space is fixed to the space bar (`space: free` lifts this)', placements, pairs: [] },
    ];
  }
  if (space < 0 || slots.length === keys.length) return [];
  const others = [...characters.keys()].filter((item) => item !== space);
  const pairs = others.map((second): PairLimit => ({
    first: space,
    second,
    allows: (one, other) => one !== other,
  }));
  return [{ label: 'the space has a key to itself', placements: [], pairs }];
}
