// Jobs whose parts wait for each other every few microseconds. None can be taken back, so all begin together or not at all.
import {
  DoPart,
  fork,
  LOCKSTEP_BOARD,
  MOST_PARTS,
  NAP_NANOSECONDS,
  nextPart,
  shiftToOwner,
  SPINS,
} from './team';

export enum Outcome {
  /** Though perhaps in part, or not at all: every part has stopped at the same meeting. */
  Done,
  /** A part has left on its own, and the job's data is of no further use. */
  Spoilt,
}

/** Each part has cache lines to itself, and so have the flags. */
const FLAGS = LOCKSTEP_BOARD;
const LINE_BYTES: usize = 128;
const LAST_MEETING = 0;
const IS_SPOILT = 4;
const ARRIVED = 0;
const WAITED = 4;

/** Long enough for an assistant to end a slice of its own task. */
const SPINS_TO_BEGIN = SPINS / 2;
/** About a second: the thread of another part has been ended, or the machine is swamped. */
const MOST_NAPS = 10_000;
/** After so many long waits in one job, the threads probably share a core. */
const MOST_STALLS = 2;
const LONGEST_REST = 256;

/** In this job, how many more meetings the owner waited longest at than not. */
let leadOfOwner = 0;
let meetings = 0;
let lastWait = 0;
let stalls = 0;
/** How many jobs the owner does alone after the last one failed, and how many it has yet to. */
let rest = 0;
let restLeft = 0;

function lineOf(part: i32): usize {
  return FLAGS + <usize>(part + 1) * LINE_BYTES;
}

function endAt(meeting: i32): void {
  atomic.store<i32>(FLAGS, meeting, LAST_MEETING);
}

function isOverAt(meeting: i32): bool {
  return atomic.load<i32>(FLAGS, LAST_MEETING) <= meeting;
}

function spoil(): void {
  atomic.store<i32>(FLAGS, 1, IS_SPOILT);
  endAt(0);
}

/** Returns the turns that it has waited. */
function waitFor(part: i32, meeting: i32, mostTurns: i32): i32 {
  for (let turn = 0; turn < mostTurns; turn++) {
    const arrived = atomic.load<i32>(lineOf(part), ARRIVED);
    if (arrived >= meeting || isOverAt(0)) return turn;
    if (turn > SPINS) atomic.wait<i32>(lineOf(part) + ARRIVED, arrived, NAP_NANOSECONDS);
  }
  return mostTurns;
}

/** The first meeting. The owner comes last, so nobody has begun if it calls the job off. */
export function gather(part: i32, parts: i32): bool {
  meetings = 0;
  for (let other = 1; part == 0 && other < parts; other++) {
    if (waitFor(other, 1, SPINS_TO_BEGIN) < SPINS_TO_BEGIN) continue;
    endAt(0);
    return false;
  }
  if (parts == 1) return true;
  arrive(part);
  return meet(part, parts);
}

/** Shows the other parts what this one has written. `meet` must follow. */
export function arrive(part: i32): void {
  const own = lineOf(part);
  const meeting = ++meetings;
  if (part == 0 && stalls >= MOST_STALLS && !isOverAt(0)) endAt(meeting);
  // One store, since a part that spins on the cache line takes it back after each.
  atomic.store<i64>(own, ((<i64>lastWait) << 32) | meeting, ARRIVED);
}

/** Waits until every part has arrived, and sees what they wrote. False if the job ends here. */
export function meet(part: i32, parts: i32): bool {
  const meeting = meetings;
  let turns = 0;
  for (let other = 0; other < parts; other++) {
    if (other == part) continue;
    const waited = waitFor(other, meeting, SPINS + MOST_NAPS);
    if (waited == SPINS + MOST_NAPS) spoil();
    turns += waited;
  }
  if (part == 0 && meeting > 2) leadOfOwner += lastWait > load<i32>(lineOf(parts - 1), WAITED) ? 1 : -1;
  if (turns > SPINS) stalls++;
  lastWait = turns;
  return !isOverAt(meeting);
}

/** Does a job whose operands are set, and whose parts `meet` before they write anything that another reads. */
export function shareInLockstep(mostParts: i32, doPart: DoPart): Outcome {
  leadOfOwner = stalls = 0;
  let parts = 1;
  if (mostParts > 1 && --restLeft < 0) {
    restLeft = 0;
    for (let part = 0; part < MOST_PARTS; part++) store<i32>(lineOf(part), 0, ARRIVED);
    store<i32>(FLAGS, 0, IS_SPOILT);
    endAt(i32.MAX_VALUE);
    parts = fork(mostParts, doPart);
  }
  doPart(0, parts);
  if (parts == 1) return Outcome.Done;
  while (nextPart() > 0);
  shiftToOwner(leadOfOwner / 2);
  const isSpoilt = atomic.load<i32>(FLAGS, IS_SPOILT) != 0;
  const hasFailed = isOverAt(0) || stalls >= MOST_STALLS;
  restLeft = rest = hasFailed ? min(LONGEST_REST, 2 * rest + 1) : 0;
  return isSpoilt ? Outcome.Spoilt : Outcome.Done;
}
