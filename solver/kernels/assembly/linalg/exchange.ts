// What the parts of a Householder reduction send each other after each sweep, and where each keeps its vectors.
import { claimLines, claimSpentLines, fetchLines } from '../cache-lines';
import { arrive, meet } from '../lockstep';
import { MOST_PARTS, triangleShareStart } from '../team';
import { tileRow } from './sweep';
import { addAt, roundUp, singleAt } from './vectors';

// After its interleaved vectors each part has these plain ones. Three take turns at what others read: a part may be
// a row ahead, and then claims the one after.
const TURNS = 3;
const SENT_IMAGE = 0;
const SENT_ROW = TURNS;
const IMAGE_SUM = 2 * TURNS;
const PLAIN_VECTORS = IMAGE_SUM + 1;

/** About how far a core's prefetching runs past the end of its sweep, into the next part's tiles. */
const OVERRUN_BYTES: usize = 2048;

/** Each begins sixteen bytes into a cache line, which leaves room for an image's product. */
function plainOffset(order: i32, which: i32): usize {
  return singleAt(0, (4 + which) * roundUp(order + 8, 32) + 4);
}

function partBytes(order: i32): usize {
  return <usize>roundUp(<i32>plainOffset(order, PLAIN_VECTORS), 64) + 4096;
}

/** A part's interleaved vectors. They follow the tiles. */
export function vectorsOf(tiles: usize, order: i32, part: i32): usize {
  return tileRow(tiles, (order + 3) >> 2) + <usize>part * partBytes(order);
}

export function clearVectors(vectors: usize, order: i32): void {
  memory.fill(vectors, 0, plainOffset(order, 0));
}

export function reductionWorkspaceBytes(order: i32): usize {
  return vectorsOf(0, order, MOST_PARTS);
}

/** A part's share of the image of a row's reflector. */
export function sentImageOf(tiles: usize, order: i32, part: i32, row: i32): usize {
  return vectorsOf(tiles, order, part) + plainOffset(order, SENT_IMAGE + (row % TURNS));
}

/** The row to eliminate after `row`, which only the last part has. */
export function sentRowOf(tiles: usize, order: i32, lastPart: i32, row: i32): usize {
  return vectorsOf(tiles, order, lastPart) + plainOffset(order, SENT_ROW + (row % TURNS));
}

/** The first group of rows that a part sweeps with a row's reflector. */
export function firstGroup(row: i32, part: i32, parts: i32): i32 {
  return triangleShareStart((row + 3) >> 2, 1, part, parts);
}

function sentBytes(row: i32, part: i32, parts: i32): usize {
  return <usize>firstGroup(row, part + 1, parts) * 16;
}

/** Meets the other parts once all is sent, and has cache lines travel meanwhile. False if the stint ends here. */
export function exchange(tiles: usize, order: i32, row: i32, part: i32, parts: i32): bool {
  const ownBytes = sentBytes(row, part, parts);
  arrive(part);
  claimSpentLines(sentImageOf(tiles, order, part, row - 1), ownBytes);
  if (part == parts - 1) claimSpentLines(sentRowOf(tiles, order, part, row - 1), ownBytes);
  if (!meet(part, parts)) return false;

  for (let other = 0; other < parts; other++) {
    if (other == part) continue;
    const bytes = sentBytes(row, other, parts);
    fetchLines(sentImageOf(tiles, order, other, row), bytes);
    if (other == parts - 1) fetchLines(sentRowOf(tiles, order, other, row), bytes);
  }
  if (part > 0) {
    const start = tileRow(tiles, firstGroup(row - 1, part, parts));
    claimLines(start, min(OVERRUN_BYTES, tileRow(tiles, firstGroup(row - 1, part + 1, parts)) - start));
  }
  return true;
}

/** The sum of the images of all parts but the last, for one part to read. Each is at least as long as the one before. */
export function earlierImages(tiles: usize, order: i32, row: i32, part: i32, parts: i32): usize {
  if (parts <= 2) return sentImageOf(tiles, order, 0, row);
  const sum = vectorsOf(tiles, order, part) + plainOffset(order, IMAGE_SUM);
  memory.fill(sum, 0, sentBytes(row, parts - 1, parts));
  for (let other = 0; other < parts - 1; other++) {
    const image = sentImageOf(tiles, order, other, row);
    for (let at: usize = 0, end = sentBytes(row, other, parts); at < end; at += 16)
      addAt(sum + at, v128.load(image + at));
  }
  return sum;
}
