// Lets idle threads take parts of a kernel's larger loops. They run assistant.ts on this kernel's memory.
//
// The owner writes a job's operands on the board and offers a part to each seat that is taken. It does part 0, takes
// back any part that nobody has begun, and waits for the others. So no assistant touches memory outside a job.

export const MOST_PARTS = 4;

/** Below every kernel's static data: see the build's `--memoryBase`. */
const BOARD: usize = 1024;
/** Past the operands, seats and results. */
export const LOCKSTEP_BOARD: usize = BOARD + 1024;
const OWNER_LEAD = 56;
const JOB = 60;
/** Operands from this number on outlast a job. */
export const LASTING_OPERANDS = 16;
/** Seat 0 is the owner's, and only says whether it wants help. Each seat has cache lines to itself. */
const SEAT_BYTES: usize = 128;
const STATE = 0;
const PART = 4;
const PARTS = 8;
const PAGES = 12;
/** Set with each offer, for an assistant that looks only now and then. */
const WAS_CALLED = 16;

const MOST_LEAD = 400;

const EMPTY = 0;
const WAITING = 1;
const OFFERED = 2;
const WORKING = 3;

/** About a millisecond: longer than the pauses within a step, and than a part takes to end unless its thread has lost its core. */
export const SPINS = 2_000_000;
/** For an assistant whose own work comes in slices of microseconds: longer than the pause between two jobs in a row. */
const BRIEF_SPINS = SPINS / 64;
export const NAP_NANOSECONDS: i64 = 50_000;
/** Minutes: the assistant's thread has died. */
const MOST_NAPS = 1_000_000;

export type DoPart = (part: i32, parts: i32) => void;

/** A job is named by its function's address, which holds only within one build of the kernel. */
const BUILD = ASC_FEATURE_RELAXED_SIMD ? 2 : 1;

/** By seat, four bits each: the part that it was offered, until that is done or taken back. */
let offers = 0;

function seatAt(seat: i32): usize {
  return BOARD + <usize>(seat + 1) * SEAT_BYTES;
}

export function operand(index: i32): i32 {
  return load<i32>(BOARD + <usize>index * 4);
}

/** Writes four operands, from number `first`. */
export function setOperands(first: i32, one: i32, two: i32 = 0, three: i32 = 0, four: i32 = 0): void {
  v128.store(BOARD + <usize>first * 4, i32x4(one, two, three, four));
}

/** A double takes the place of two operands. */
export function wideOperand(index: i32): f64 {
  return load<f64>(BOARD + <usize>index * 4);
}

export function setWideOperand(index: i32, value: f64): void {
  store<f64>(BOARD + <usize>index * 4, value);
}

/** Sixteen bytes for what a part of a job has found. */
export function resultOf(part: i32): usize {
  return seatAt(MOST_PARTS) + <usize>part * 64;
}

/** Offers parts of the job whose operands are set, and returns into how many it is split: from 1 to `mostParts`. */
export function fork(mostParts: i32, doPart: DoPart): i32 {
  let parts = 1;
  for (let seat = 1; seat < MOST_PARTS && parts < mostParts; seat++) {
    if (atomic.load<i32>(seatAt(seat), STATE) == WAITING) offers |= parts++ << (4 * seat);
  }
  if (parts == 1) return 1;
  store<usize>(BOARD, changetype<usize>(doPart), JOB);
  for (let seat = 1; seat < MOST_PARTS; seat++) {
    const part = (offers >> (4 * seat)) & 15;
    if (part == 0) continue;
    const own = seatAt(seat);
    store<i32>(own, part, PART);
    store<i32>(own, parts, PARTS);
    store<i32>(own, memory.size(), PAGES);
    store<i32>(own, 1, WAS_CALLED);
    // If its assistant has just left, the part is taken back like any other that nobody begins.
    if (atomic.cmpxchg<i32>(own, WAITING, OFFERED, STATE) != WAITING) offers |= 8 << (4 * seat);
  }
  return parts;
}

/** It looks first, since even an exchange that fails takes the cache line from the assistant. */
function takeBack(seat: usize): bool {
  if (atomic.load<i32>(seat, STATE) != OFFERED) return false;
  return atomic.cmpxchg<i32>(seat, OFFERED, WAITING, STATE) == OFFERED;
}

/** The next part for the owner to do, or 0 once all are done. */
export function nextPart(): i32 {
  for (let seat = 1; offers != 0; seat++) {
    const offer = (offers >> (4 * seat)) & 15;
    if (offer == 0) continue;
    offers ^= offer << (4 * seat);
    const own = seatAt(seat);
    if (offer & 8 || takeBack(own)) return offer & 7;
    for (let turn = 0; atomic.load<i32>(own, STATE) == WORKING; turn++) {
      if (turn > SPINS + MOST_NAPS) unreachable();
      if (turn > SPINS) atomic.wait<i32>(own, WORKING, NAP_NANOSECONDS);
    }
  }
  return 0;
}

/** Does the job whose operands are set, with whatever help there is. Returns into how many parts it was split. */
export function share(mostParts: i32, doPart: DoPart): i32 {
  store<i32>(turnCounter(), 0);
  const parts = fork(mostParts, doPart);
  let part = 0;
  do doPart(part, parts);
  while ((part = nextPart()) > 0);
  return parts;
}

function turnCounter(): usize {
  return resultOf(MOST_PARTS);
}

/** For a job whose pieces take uneven time: the number of the next piece, which no other part is given. */
export function takeTurn(): i32 {
  return atomic.add<i32>(turnCounter(), 1);
}

/** Cores differ in speed. Between jobs, this gives the owner so many thousandths of an even part more. */
export function shiftToOwner(thousandths: i32): void {
  store<i32>(BOARD, min(MOST_LEAD, max(-MOST_LEAD, load<i32>(BOARD, OWNER_LEAD) + thousandths)), OWNER_LEAD);
}

/** The share of a job that falls to the parts before this one: exactly 0 for the first, and 1 for part `parts`. */
function shareBefore(part: i32, parts: i32): f64 {
  if (part == 0 || part == parts) return part ? 1 : 0;
  const ofOwner = (1 + 0.001 * <f64>load<i32>(BOARD, OWNER_LEAD)) / <f64>parts;
  return ofOwner + ((1 - ofOwner) * <f64>(part - 1)) / <f64>(parts - 1);
}

/** The first of `count` things that falls to a part, as a multiple of `unit`. Part `parts` begins at or past the end. */
export function shareStart(count: i32, unit: i32, part: i32, parts: i32): i32 {
  return <i32>nearest(<f64>((count + unit - 1) / unit) * shareBefore(part, parts)) * unit;
}

/** The same for the rows of a lower triangle. Rows that took turns would have each core prefetch the other's. */
export function triangleShareStart(rows: i32, unit: i32, part: i32, parts: i32): i32 {
  return <i32>nearest(<f64>((rows + unit - 1) / unit) * sqrt(shareBefore(part, parts))) * unit;
}

export function wantHelp(isWanted: bool): void {
  atomic.store<i32>(seatAt(0), isWanted ? BUILD : 0);
}

export function assistantCount(): i32 {
  let count = 0;
  for (let seat = 1; seat < MOST_PARTS; seat++) count += i32(atomic.load<i32>(seatAt(seat), STATE) != EMPTY);
  return count;
}

// The rest is for assistants.

export function isHelpWanted(): bool {
  return atomic.load<i32>(seatAt(0)) == BUILD;
}

/** A seat, or 0 if all are taken. */
export function takeSeat(): i32 {
  for (let seat = 1; seat < MOST_PARTS; seat++) {
    if (atomic.cmpxchg<i32>(seatAt(seat), EMPTY, WAITING, STATE) == EMPTY) return seat;
  }
  return 0;
}

/** False while a part is on offer. */
export function leaveSeat(seat: i32): bool {
  return atomic.cmpxchg<i32>(seatAt(seat), WAITING, EMPTY, STATE) == WAITING;
}

/** Waits for a part, and begins it. False if the owner has paused; until it goes on, this only looks. */
export function beginPart(seat: i32, isPatient: bool): bool {
  const own = seatAt(seat);
  do {
    let spins = atomic.load<i32>(own, WAS_CALLED) ? (isPatient ? SPINS : BRIEF_SPINS) : 0;
    while (spins > 0 && atomic.load<i32>(own, STATE) == WAITING) spins--;
    if (spins == 0 && atomic.load<i32>(own, STATE) == WAITING) {
      atomic.store<i32>(own, 0, WAS_CALLED);
      return false;
    }
  } while (atomic.cmpxchg<i32>(own, OFFERED, WORKING, STATE) != OFFERED);
  // V8 tells other threads late that a memory has grown, and until then the new pages are out of their bounds.
  while (memory.size() < load<i32>(own, PAGES)) memory.grow(0);
  return true;
}

export function doPartOnBoard(seat: i32): void {
  const doPart = changetype<DoPart>(load<usize>(BOARD, JOB));
  doPart(load<i32>(seatAt(seat), PART), load<i32>(seatAt(seat), PARTS));
}

export function endPart(seat: i32): void {
  atomic.store<i32>(seatAt(seat), WAITING, STATE);
}
