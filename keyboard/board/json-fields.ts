import { InputError } from '../../solver/errors.js';

/** No board is this many keys across; a larger number is a mistake. */
export const MAX_LENGTH = 10_000;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readLength(
  record: Record<string, unknown>,
  field: string,
  place: string,
  fallback?: number,
): number {
  const value = record[field] ?? fallback;
  if (typeof value === 'number' && Math.abs(value) <= MAX_LENGTH) return value;
  if (value === undefined) throw new InputError(`${place}: "${field}" is missing.`);
  const found = typeof value === 'number' ? value : JSON.stringify(value);
  throw new InputError(`${place}: "${field}" must be a number within ±${MAX_LENGTH}, not ${found}.`);
}

export function readSize(
  record: Record<string, unknown>,
  field: string,
  place: string,
  fallback: number,
): number {
  const value = readLength(record, field, place, fallback);
  if (value < 0.01) throw new InputError(`${place}: "${field}" must be at least 0.01, not ${value}.`);
  return value;
}
