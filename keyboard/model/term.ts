import type { Key } from '../board/board.js';
import type { Statistics } from '../corpus/statistics.js';

/** Costs `weight · Σ flow(a, b) · between(key of a, key of b)` over pairs of characters. */
export interface PairTerm {
  readonly name: string;
  readonly weight: number;
  readonly flow: 'bigrams' | 'skipgrams' | 'confusions';
  readonly between: (from: Key, to: Key) => number;
}

/** Costs `weight · Σ at(character, its key)`. */
export interface PlacementTerm {
  readonly name: string;
  readonly weight: number;
  readonly at: (item: number, key: Key, statistics: Statistics) => number;
}

export type Term = PairTerm | PlacementTerm;

export interface Model {
  readonly name: string;
  readonly description: string;
  /** Whether the terms add up to milliseconds per keystroke. */
  readonly isTime: boolean;
  readonly terms: readonly Term[];
}

/** A model that is just the time from one key to the next. */
export function timeModel(name: string, description: string, between: PairTerm['between']): Model {
  return { name, description, isTime: true, terms: [{ name: 'time', weight: 1, flow: 'bigrams', between }] };
}

/** Defaults with a designer's settings laid over them, one level deep for tables. */
export type Settings<T> = { readonly [Name in keyof T]?: T[Name] extends number ? number : Partial<T[Name]> };

export function withDefaults<T extends object>(defaults: T, settings: Settings<T>): T {
  const entries = Object.entries(defaults).map(([name, value]: [string, unknown]) => {
    const given = settings[name as keyof T];
    return [name, typeof value === 'object' ? { ...value, ...(given as object) } : (given ?? value)];
  });
  return Object.fromEntries(entries) as T;
}
