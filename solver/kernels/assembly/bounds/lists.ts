// Passes over a long list of doubles, whose length is even.
import { pair, setPair } from '../arrays';
import {
  DoPart,
  operand,
  resultOf,
  setOperands,
  setWideOperand,
  share,
  shareStart,
  wideOperand,
} from '../team';

const ENTRIES_PER_PART = 50_000;

function shareList(values: usize, length: i32, doPart: DoPart): i32 {
  setOperands(0, values, length);
  return share(length / ENTRIES_PER_PART, doPart);
}

function firstOf(part: i32, parts: i32): i32 {
  return shareStart(operand(1), 2, part, parts);
}

function squaresPart(part: i32, parts: i32): void {
  const values: usize = operand(0);
  let sum = f64x2.splat(0);
  for (let index = firstOf(part, parts), end = firstOf(part + 1, parts); index < end; index += 2)
    sum = f64x2.add(sum, f64x2.mul(pair(values, index), pair(values, index)));
  v128.store(resultOf(part), sum);
}

export function sumOfSquares(values: usize, length: i32): f64 {
  let sum = f64x2.splat(0);
  for (let part = shareList(values, length, squaresPart) - 1; part >= 0; part--)
    sum = f64x2.add(sum, v128.load(resultOf(part)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function sumOfAbsolutes(values: usize, length: i32): f64 {
  let sum = f64x2.splat(0);
  for (let index = 0; index < length; index += 2) sum = f64x2.add(sum, f64x2.abs(pair(values, index)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

function roundPart(part: i32, parts: i32): void {
  const values: usize = operand(0);
  const steps = f64x2.splat(wideOperand(4));
  for (let index = firstOf(part, parts), end = firstOf(part + 1, parts); index < end; index += 2)
    setPair(values, index, f64x2.mul(f64x2.nearest(f64x2.div(pair(values, index), steps)), steps));
}

/** Rounds to whole multiples of `step`, a power of two. */
export function roundTo(values: usize, length: i32, step: f64): void {
  setWideOperand(4, step);
  shareList(values, length, roundPart);
}
