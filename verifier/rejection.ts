/** The certificate does not prove what it claims. The message says why. */
export class Rejection extends Error {
  override readonly name = 'Rejection';
}

export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Rejection(reason);
}
