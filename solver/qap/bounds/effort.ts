// What the lifted bounds cost, in work units, and how large they may be. `order` is the number of allowed
// placements plus one: size² + 1 for a problem without rules.

/** 45 free items. A step then takes about half a second, and the matrices 200 MB. */
export const MAX_DNN_ORDER = 2026;
/** 64 free items, and 150 MB. */
export const MAX_ASCENT_ORDER = 4097;
/** The kernel's limit on its assignment problems. */
export const MAX_LIFTED_SIZE = 128;

export const dnnStepUnits = (order: number): number => 0.03 + 1.2e-5 * order ** 2 + 3.8e-8 * order ** 3;
export const ascentPassUnits = (order: number, size: number): number => 0.01 + 5e-6 * order * size ** 2;
/** Factorising the dual and multiplying it out again. */
export const factorUnits = (order: number): number => 0.1 + 8e-6 * order ** 2 + 3.5e-8 * order ** 3;

export type LiftedMethod = 'rlt1-dual' | 'dnn';

export function fits(method: LiftedMethod, { size, cells }: { size: number; cells: Int32Array }): boolean {
  return size <= MAX_LIFTED_SIZE && cells.length < (method === 'dnn' ? MAX_DNN_ORDER : MAX_ASCENT_ORDER);
}

/** Tells the user that a problem is too large for a method. */
export function fallbackNote(wanted: LiftedMethod, used: 'glb' | 'rlt1-dual'): string {
  const limit = Math.sqrt((wanted === 'dnn' ? MAX_DNN_ORDER : MAX_ASCENT_ORDER) - 1);
  const name = used === 'glb' ? 'Gilmore-Lawler' : 'RLT1 dual ascent';
  return `The ${wanted} bound takes up to ${limit} free items, so the weaker ${name} bound is used above that.`;
}
