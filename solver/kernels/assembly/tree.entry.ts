// Gilmore-Lawler: the bound of one node, an estimate of its subtree, and a resumable search of that subtree.
import { double, integer, setInteger } from './arrays';
import { branchWeight, chooseBranches } from './tree/branching';
import { boundLevel, Level, levelOf, nodeWork, place, sortLevel, stride } from './tree/level';

export { layOutLevels, setProblem } from './tree/level';

const FINISHED = 0;
const PAUSED = 1;
const FOUND_SOLUTION = 2;

let topSize = 0;
let currentSize = 0;
let nodes: f64 = 0;
let prunedNodes: f64 = 0;
let work: f64 = 0;

export function heapStart(): usize {
  return __heap_base;
}
export function levelStride(): i32 {
  return stride;
}
export function levelItems(size: i32): usize {
  return levelOf(size).items;
}
export function levelSlots(size: i32): usize {
  return levelOf(size).slots;
}
export function levelLinear(size: i32): usize {
  return levelOf(size).linear;
}
export function levelPlacementBounds(size: i32): usize {
  return levelOf(size).placementBound;
}
export function nodesBounded(): f64 {
  return nodes;
}
export function nodesPruned(): f64 {
  return prunedNodes;
}
export function workDone(): f64 {
  return work;
}

/** Bounds the level that the caller has filled, and makes it the top of the tree. */
export function boundTop(size: i32, constant: f64): f64 {
  const top = levelOf(size);
  top.constant = constant;
  topSize = size;
  nodes = 0;
  prunedNodes = 0;
  work = 2 * nodeWork(size);
  sortLevel(top);
  return boundLevel(top, Infinity);
}

function boundChild(parent: Level, entry: i32, cutoff: f64): f64 {
  work += nodeWork(parent.size - 1);
  return boundLevel(place(parent, entry / stride, entry % stride), cutoff);
}

/** Knuth's estimate of the work below the top, from one random path. `random` is in [0, 1). */
export function probe(cutoff: f64, random: f64): f64 {
  let level = levelOf(topSize);
  let multiplicity: f64 = 1;
  let estimate: f64 = 0;
  while (level.size > 1) {
    chooseBranches(level, cutoff);
    if (level.branchCount == 0) break;
    estimate += multiplicity * <f64>level.branchCount * nodeWork(level.size - 1);
    let total: f64 = 0;
    for (let index = 0; index < level.branchCount; index++) {
      total += branchWeight(level, integer(level.branches, index), cutoff);
    }
    let remainder = random * total;
    let entry = 0;
    let weight: f64 = 0;
    for (let index = 0; index < level.branchCount && remainder >= 0; index++) {
      entry = integer(level.branches, index);
      weight = branchWeight(level, entry, cutoff);
      remainder -= weight;
    }
    // Where the draw fell within the chosen branch is the draw for the next level.
    random = max<f64>(0, min<f64>(-remainder / weight, 1));
    multiplicity *= total / weight;
    if (boundChild(level, entry, cutoff) >= cutoff) break;
    level = levelOf(level.size - 1);
  }
  return estimate;
}

export function beginSearch(cutoff: f64): void {
  currentSize = topSize;
  chooseBranches(levelOf(topSize), cutoff);
}

function writePath(slotOf: usize): void {
  for (let size = 1; size <= topSize; size++) {
    const level = levelOf(size);
    const entry = integer(level.branches, level.nextBranch - 1);
    setInteger(slotOf, integer(level.items, entry / stride), integer(level.slots, entry % stride));
  }
}

/** Searches until it reaches a limit, or a solution that may be below the cutoff is in `slotOf`. */
export function continueSearch(cutoff: f64, workLimit: f64, nodeLimit: f64, slotOf: usize): i32 {
  while (currentSize <= topSize) {
    if (work >= workLimit || nodes >= nodeLimit) return PAUSED;
    const level = levelOf(currentSize);
    if (level.nextBranch == level.branchCount) {
      currentSize++;
      continue;
    }
    const entry = integer(level.branches, level.nextBranch++);
    if (double(level.placementBound, entry) >= cutoff) continue;
    if (currentSize == 1) {
      writePath(slotOf);
      return FOUND_SOLUTION;
    }
    nodes++;
    if (boundChild(level, entry, cutoff) < cutoff) chooseBranches(levelOf(--currentSize), cutoff);
    else prunedNodes++;
  }
  return FINISHED;
}
