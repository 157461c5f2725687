import type { Qap } from './instance.js';

export type Side = 'items' | 'slots';

/** A complete digraph. A permutation that keeps all its labels keeps all costs and rules. */
export interface LabelledGraph {
  readonly size: number;
  readonly vertexLabels: Int32Array;
  /** By tail, then head. */
  readonly edgeLabels: Int32Array;
}

/** Renumbers the labels from 0, parting those whose keys differ. */
function splitLabels(labels: Int32Array, keyOf: (index: number) => number | string): void {
  const keyNumbers = new Map<number | string, number>();
  const pairNumbers = new Map<number, number>();
  for (let index = 0; index < labels.length; index++) {
    const keyNumber = numberOf(keyNumbers, keyOf(index));
    labels[index] = numberOf(pairNumbers, keyNumber * labels.length + labels[index]);
  }
}

function numberOf<Key>(numbers: Map<Key, number>, key: Key): number {
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = numbers.size));
  return number;
}

/** The items or the slots, labelled with all that a cost or a rule can tell of them. */
export function sideGraph(qap: Qap, side: Side): LabelledGraph {
  const { size, linear, forbidden } = qap;
  const vertexLabels = new Int32Array(size);
  const edgeLabels = new Int32Array(size * size);
  const isLoop = (edge: number): boolean => edge % (size + 1) === 0;
  const reverse = (edge: number): number => (edge % size) * size + Math.floor(edge / size);
  const splitEdges = (keyOf: (edge: number) => number | string): void =>
    splitLabels(edgeLabels, (edge) => (isLoop(edge) ? 0 : keyOf(edge)));

  for (const { flow, distance } of qap.terms) {
    const [own, other] = side === 'items' ? [flow, distance] : [distance, flow];
    if (other.some((value, edge) => value !== 0 && isLoop(edge))) {
      splitLabels(vertexLabels, (vertex) => own[vertex * (size + 1)]);
    }
    if (other.every((value, edge) => value === 0 || isLoop(edge))) continue;
    const isSymmetric = (matrix: Float64Array): boolean =>
      matrix.every((value, edge) => value === matrix[reverse(edge)]);
    if (isSymmetric(other) && !isSymmetric(own)) {
      // Both directions carry the same weight, so no cost sees which is which.
      splitEdges((edge) => Math.min(own[edge], own[reverse(edge)]));
      splitEdges((edge) => Math.max(own[edge], own[reverse(edge)]));
    } else splitEdges((edge) => own[edge]);
  }

  for (let other = 0; other < size && (linear || forbidden); other++) {
    splitLabels(vertexLabels, (vertex) => {
      const placement = side === 'items' ? vertex * size + other : other * size + vertex;
      return forbidden?.[placement] ? Infinity : (linear?.[placement] ?? 0);
    });
  }

  const tables = ruleTablesByItemPair(qap);
  if (side === 'slots') for (const table of tables.values()) splitEdges((edge) => table[edge]);
  else if (tables.size > 0) splitEdges((edge) => tables.get(edge)?.join('') ?? '');
  return { size, vertexLabels, edgeLabels };
}

/** For each ordered pair of items under a rule, all the pairs of slots that it may not take. */
export function ruleTablesByItemPair({ size, pairRules }: Qap): Map<number, Uint8Array> {
  const tables = new Map<number, Uint8Array>();
  for (const { first, second, forbidden } of pairRules) {
    const forward = tables.get(first * size + second) ?? new Uint8Array(size * size);
    const backward = tables.get(second * size + first) ?? new Uint8Array(size * size);
    for (let slot = 0; slot < size; slot++) {
      for (let other = 0; other < size; other++) {
        if (slot === other || !forbidden[slot * size + other]) continue;
        forward[slot * size + other] = backward[other * size + slot] = 1;
      }
    }
    if (forward.includes(1)) tables.set(first * size + second, forward).set(second * size + first, backward);
  }
  return tables;
}

/** The least twin of each vertex. Twins can trade places while all else stays put. */
export function twinClasses({ size, vertexLabels, edgeLabels }: LabelledGraph): Int32Array {
  const areTwins = (first: number, second: number): boolean => {
    if (vertexLabels[first] !== vertexLabels[second]) return false;
    for (let other = 0; other < size; other++) {
      if (other === first || other === second) continue;
      if (edgeLabels[first * size + other] !== edgeLabels[second * size + other]) return false;
      if (edgeLabels[other * size + first] !== edgeLabels[other * size + second]) return false;
    }
    return edgeLabels[first * size + second] === edgeLabels[second * size + first];
  };
  const leaders: number[] = [];
  return Int32Array.from(vertexLabels, (_, vertex) => {
    const leader = leaders.find((candidate) => areTwins(candidate, vertex));
    if (leader === undefined) leaders.push(vertex);
    return leader ?? vertex;
  });
}
