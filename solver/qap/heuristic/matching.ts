import type { Qap } from '../instance.js';

export const UNPLACED = -1;

export function shuffledRange(size: number, random: () => number): Int32Array {
  const order = new Int32Array(size);
  for (let index = 0; index < size; index++) {
    const other = Math.floor(random() * (index + 1));
    order[index] = order[other];
    order[other] = index;
  }
  return order;
}

/**
 * Turns wishes into a permutation with no forbidden placement, or gives undefined if there is none.
 * A wish that is missing, forbidden or already taken gets a random slot, displacing others if it must.
 */
export function completeMatching(
  { size, forbidden }: Qap,
  wishes: ArrayLike<number>,
  random: () => number,
): Int32Array | undefined {
  const slotOf = new Int32Array(size).fill(UNPLACED);
  const itemOn = new Int32Array(size).fill(UNPLACED);
  const place = (item: number, slot: number): true => {
    slotOf[item] = slot;
    itemOn[slot] = item;
    return true;
  };
  const items = shuffledRange(size, random);
  for (const item of items) {
    const slot = wishes[item];
    if (itemOn[slot] === UNPLACED && !forbidden?.[item * size + slot]) place(item, slot);
  }

  const slots = shuffledRange(size, random);
  const visited = new Uint8Array(size);
  const augment = (item: number): boolean => {
    for (const slot of slots) {
      if (itemOn[slot] === UNPLACED && !forbidden?.[item * size + slot]) return place(item, slot);
    }
    for (const slot of slots) {
      if (visited[slot] || forbidden?.[item * size + slot]) continue;
      visited[slot] = 1;
      if (augment(itemOn[slot])) return place(item, slot);
    }
    return false;
  };
  for (const item of items) {
    if (slotOf[item] !== UNPLACED) continue;
    visited.fill(0);
    if (!augment(item)) return undefined;
  }
  return slotOf;
}
