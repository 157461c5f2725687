// Between the splitting's matrices and the small tables on which triangles.ts works. Regions lie side by side in lanes.
//
// A member's sign is split into a centre, which the assignment equations make a constant, and a deviation. The iterate
// moves along the deviations only: the rest of a cut's normal points off the face, and would slow its price severalfold.
// Nothing here bears on the validity of a bound.
import { float, floatRow, integer, quad, setFloat, setQuad } from '../arrays';
import { multiplyBlock, STRIP_BYTES, TRANSPOSE_LEFT, TRANSPOSE_RIGHT } from '../linalg/product';
import { ROWS_PER_PART } from '../linalg/symmetric';
import { addProduct, sumOfLanes } from '../linalg/vectors';
import { LASTING_OPERANDS, MOST_PARTS, operand, setOperands, share, takeTurn } from '../team';
import { compatibleRow, freeCount, order, stride } from './shape';
import { primalQuad } from './splitting';

export let memberCount = 0;
export let lanes = 0;
/** The indices in the order of their members, and where each member's begin. */
let indices: usize = 0;
let starts: usize = 0;
/** In that order, by lane, and times the index's weight: its sign, and its deviation. */
let signed: usize = 0;
let deviations: usize = 0;
/** By member and lane: its centre, its mean deviation, and how much the price of that has risen in this step. */
export let centres: usize = 0;
export let means: usize = 0;
export let meanChanges: usize = 0;
/** For each member, the products of its lanes of deviations with each other. */
export let overlaps: usize = 0;
/** By pair of members and lane: the mean product of their signs, and how much its price has risen in this step. */
export let moments: usize = 0;
export let changes: usize = 0;
/** From here on each part has its own: one member's rows of a matrix, and what they make by index and lane. */
let partScratch: usize = 0;
let rows: usize = 0;
let byIndex: usize = 0;
let workspace: usize = 0;

/** After those of the shape. */
const OPERANDS = LASTING_OPERANDS + 8;

function partLength(laneCount: i32): i32 {
  return (freeCount + laneCount) * stride + <i32>(STRIP_BYTES >> 2);
}

export function regionScratchLength(members: i32, laneCount: i32): i32 {
  const shared = laneCount * (2 * stride + members * (3 + laneCount + 2 * members));
  return shared + MOST_PARTS * partLength(laneCount);
}

export function setRegions(members: i32, laneCount: i32, firsts: usize, sorted: usize, scratch: usize): void {
  setOperands(OPERANDS, members, laneCount, firsts, sorted);
  setOperands(OPERANDS + 4, scratch);
  layOut(0);
}

function layOut(part: i32): void {
  memberCount = operand(OPERANDS);
  lanes = operand(OPERANDS + 1);
  starts = operand(OPERANDS + 2);
  indices = operand(OPERANDS + 3);
  signed = operand(OPERANDS + 4);
  const members = memberCount;
  deviations = floatRow(signed, stride, lanes);
  centres = floatRow(deviations, stride, lanes);
  means = floatRow(centres, members, lanes);
  overlaps = floatRow(means, members, lanes);
  moments = floatRow(overlaps, members * lanes, lanes);
  changes = floatRow(moments, members * members, lanes);
  meanChanges = floatRow(changes, members * members, lanes);
  partScratch = floatRow(meanChanges, members, lanes);
  rows = floatRow(partScratch, part, partLength(lanes));
  byIndex = floatRow(rows, freeCount, stride);
  workspace = floatRow(byIndex, stride, lanes);
}

/** Only `earlier < later` is kept. */
export function ofPair(table: usize, earlier: i32, later: i32): usize {
  return floatRow(table, later * memberCount + earlier, lanes);
}

function centreMember(member: i32, iterate: usize, signs: usize, weights: usize): void {
  const start = integer(starts, member);
  const end = integer(starts, member + 1);
  for (let lane = 0; lane < lanes; lane += 4) {
    let sum = f32x4.splat(0);
    let squares = sum;
    for (let rank = start; rank < end; rank++) {
      const weight = f32x4.splat(float(weights, integer(indices, rank)));
      const weighted = f32x4.mul(weight, quad(signs, rank * lanes + lane));
      setQuad(signed, rank * lanes + lane, weighted);
      sum = addProduct(sum, weight, weighted);
      squares = addProduct(squares, weight, weight);
    }
    const centre = f32x4.div(sum, squares);
    let mean = f32x4.splat(0);
    for (let rank = start; rank < end; rank++) {
      const index = integer(indices, rank);
      const weight = f32x4.splat(float(weights, index));
      const deviation = f32x4.sub(quad(signed, rank * lanes + lane), f32x4.mul(weight, centre));
      setQuad(deviations, rank * lanes + lane, deviation);
      mean = addProduct(mean, deviation, f32x4.splat(max<f32>(0, float(iterate, index))));
    }
    setQuad(centres, member * lanes + lane, centre);
    setQuad(means, member * lanes + lane, mean);
  }
}

function measureMember(member: i32, iterate: usize): void {
  const start = integer(starts, member);
  const count = integer(starts, member + 1) - start;
  const own = floatRow(deviations, start, lanes);
  for (let rank = 0; rank < count; rank++) {
    const row = integer(indices, start + rank);
    const from = floatRow(iterate, row, stride);
    const to = floatRow(rows, rank, stride);
    const flags = compatibleRow(row);
    for (let column = 0, end = stride; column < end; column += 4)
      setQuad(to, column, primalQuad(quad(from, column), flags, column));
  }
  multiplyBlock(
    byIndex,
    lanes,
    rows,
    stride,
    own,
    lanes,
    0,
    order,
    0,
    lanes,
    count,
    TRANSPOSE_LEFT,
    workspace,
  );
  const overlap = floatRow(overlaps, member * lanes, lanes);
  multiplyBlock(overlap, lanes, own, lanes, own, lanes, 0, lanes, 0, lanes, count, TRANSPOSE_LEFT, workspace);
  for (let other = 0; other < member; other++) {
    for (let lane = 0; lane < lanes; lane += 4) {
      const centre = quad(centres, member * lanes + lane);
      const otherCentre = quad(centres, other * lanes + lane);
      let sum = f32x4.mul(centre, f32x4.add(otherCentre, quad(means, other * lanes + lane)));
      sum = addProduct(sum, otherCentre, quad(means, member * lanes + lane));
      for (let rank = integer(starts, other), end = integer(starts, other + 1); rank < end; rank++) {
        const sums = floatRow(byIndex, integer(indices, rank), lanes);
        sum = addProduct(sum, quad(sums, lane), quad(deviations, rank * lanes + lane));
      }
      setQuad(ofPair(moments, other, member), lane, sum);
    }
  }
}

function measurePart(part: i32): void {
  layOut(part);
  for (let member = takeTurn(); member < memberCount; member = takeTurn()) measureMember(member, operand(0));
}

/** Fills the tables from the primal. `signs` is laid out as `signed`. From here on, `means` holds only their moves. */
export function measureRegions(iterate: usize, signs: usize, weights: usize): void {
  for (let member = 0; member < memberCount; member++) centreMember(member, iterate, signs, weights);
  setOperands(0, iterate);
  share(order / ROWS_PER_PART, (part) => measurePart(part));
  memory.fill(changes, 0, partScratch - changes);
  memory.fill(means, 0, overlaps - means);
}

/** Adds `factor` times the changes of the pairs' prices to a member's rows, by `forms`: the signs or the deviations. */
function spreadChanges(member: i32, forms: usize, factor: f32, matrix: usize): void {
  // A member's pair with itself has no change, and so clears its own indices.
  for (let other = 0; other < memberCount; other++) {
    const changed = ofPair(changes, min(member, other), max(member, other));
    for (let lane = 0; lane < lanes; lane += 4) {
      const change = f32x4.mul(f32x4.splat(factor), quad(changed, lane));
      for (let rank = integer(starts, other), end = integer(starts, other + 1); rank < end; rank++) {
        const amounts = floatRow(byIndex, integer(indices, rank), lanes);
        setQuad(amounts, lane, f32x4.mul(change, quad(forms, rank * lanes + lane)));
      }
    }
  }
  const start = integer(starts, member);
  const count = integer(starts, member + 1) - start;
  const own = floatRow(forms, start, lanes);
  multiplyBlock(
    rows,
    stride,
    own,
    lanes,
    byIndex,
    lanes,
    0,
    count,
    0,
    stride,
    lanes,
    TRANSPOSE_RIGHT,
    workspace,
  );
  for (let rank = 0; rank < count; rank++) {
    const amounts = floatRow(rows, rank, stride);
    const values = floatRow(matrix, integer(indices, start + rank), stride);
    for (let column = 0, end = stride; column < end; column += 4)
      setQuad(values, column, f32x4.add(quad(values, column), quad(amounts, column)));
  }
}

function chargePart(part: i32): void {
  layOut(part);
  memory.fill(byIndex, 0, workspace - byIndex);
  for (let member = takeTurn(); member < memberCount; member = takeTurn()) {
    spreadChanges(member, deviations, 0.5, operand(0));
    spreadChanges(member, signed, -0.5, operand(1));
  }
}

function sumOfProducts(first: usize, second: usize): f32 {
  let sum = f32x4.splat(0);
  for (let lane = 0; lane < lanes; lane += 4) sum = addProduct(sum, quad(first, lane), quad(second, lane));
  return sumOfLanes(sum);
}

/**
 * Moves the changes of price, which add up to `total`, from the costs to the iterate. The costs take them by whole
 * signs, as a safe bound does; on the face that is the same. Index 0 has the weight 1.
 */
export function chargeRegions(iterate: usize, costs: usize, total: f32): void {
  let constant = total;
  setOperands(0, iterate, costs);
  share(order / ROWS_PER_PART, (part) => chargePart(part));
  for (let member = 0; member < memberCount; member++) {
    const meanChange = floatRow(meanChanges, member, lanes);
    constant += <f32>0.5 * sumOfProducts(meanChange, floatRow(centres, member, lanes));
    for (let rank = integer(starts, member); rank < integer(starts, member + 1); rank++) {
      const index = integer(indices, rank);
      const amount = <f32>0.5 * sumOfProducts(meanChange, floatRow(deviations, rank, lanes));
      setFloat(iterate, index, float(iterate, index) + amount);
      setFloat(iterate, index * stride, float(iterate, index * stride) + amount);
    }
  }
  setFloat(iterate, 0, float(iterate, 0) + constant);
  setFloat(costs, 0, float(costs, 0) - total);
}
