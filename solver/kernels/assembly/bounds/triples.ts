// The prices of triples inside the splitting's polyhedral step. Nothing here bears on the validity of a bound.
//
// A triple pays each of its three pairs a price for each two groups, and keeps the rest of its cost. That rest is
// smoothed into a distribution over the three groups. The triples around one pair of rows make a star, and one
// exact step on the star's prices makes all their distributions agree with the primal on that pair.
import { float, floatRow, integer, quad, setFloat, setQuad } from '../arrays';
import { mirrorDiagonalTile } from '../linalg/symmetric';
import { addProduct, sumOfLanes } from '../linalg/vectors';
import { exponential, logarithm, logOmega } from './logarithms';
import { compatibleRow, freeCount, itemLines, order, stride } from './shape';

const MAX_GROUPS = 32;
const MAX_FREE = 128;
const ABSENT: f32 = 1e30;
/** A star's member: its triple, which of the triple's pairs the star is, and the third row. */
const MEMBER_INTEGERS = 3;

const TABLE_BYTES = MAX_GROUPS * MAX_GROUPS * 4;
const transposed = memory.data(TABLE_BYTES, 16);
const totals = memory.data(TABLE_BYTES, 16);
const byThirdGroup = memory.data(MAX_GROUPS * 16, 16);
/** For each member of a star, by the two groups: how much more the triple could pay. */
const spares = memory.data(MAX_FREE * TABLE_BYTES, 16);

let groupCount = 0;
/** The groups, rounded up to a multiple of four. */
let width = 0;
let channels = 0;
let flows: usize = 0;
let shares: usize = 0;
let tables: usize = 0;
let allowedGroups: usize = 0;
let groupOfIndex: usize = 0;
let starStarts: usize = 0;
let members: usize = 0;

/**
 * `tableData` is by pair, the later row's group, the third row's, four of the earlier row's at a time, and channel.
 * A triple's pairs are its rows (1, 0), (2, 0) and (2, 1). Stars are by the later row, then the earlier.
 */
export function setTriples(
  groups: i32,
  channelCount: i32,
  flowData: usize,
  shareData: usize,
  tableData: usize,
  groupBitsByRow: usize,
  groupByIndex: usize,
  starts: usize,
  memberData: usize,
): void {
  groupCount = groups;
  width = (groups + 3) & ~3;
  channels = channelCount;
  flows = flowData;
  shares = shareData;
  tables = tableData;
  allowedGroups = groupBitsByRow;
  groupOfIndex = groupByIndex;
  starStarts = starts;
  members = memberData;
}

function priceTable(prices: usize, triple: i32, pair: i32): usize {
  return floatRow(prices, 3 * triple + pair, groupCount * width);
}

function tableOffset(pair: i32, group: i32, thirdGroup: i32, column: i32): usize {
  return (
    (<usize>((((pair * groupCount + group) * groupCount + thirdGroup) * width + column) * channels)) << 2
  );
}

function laneMask(bits: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

function leastLane(lanes: v128): f32 {
  const halves = f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return min(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** Adds the distribution that `byThirdGroup` holds, times the triple's flows, to the use of each table entry. */
function addUse(use: usize, member: usize, group: i32, column: i32, mass: v128): void {
  const tripleFlows = floatRow(flows, integer(member, 0), channels);
  for (let bits = integer(allowedGroups, integer(member, 2)); bits != 0; bits &= bits - 1) {
    const chance = f32x4.mul(mass, quad(byThirdGroup, 4 * ctz(bits)));
    const entries = use + tableOffset(0, group, ctz(bits), column);
    for (let channel = 0; channel < channels; channel++) {
      setQuad(
        entries,
        4 * channel,
        addProduct(quad(entries, 4 * channel), chance, f32x4.splat(float(tripleFlows, channel))),
      );
    }
  }
}

/**
 * Writes to `spare` the soft minimum of a triple's rest over its third row's groups, less the soft minimum of all.
 * If `use` is not 0, `masses` holds the primal's mass on each two groups, in rows of `massStride`.
 */
function findSpare(
  prices: usize,
  member: usize,
  rowBits: i32,
  columnBits: i32,
  temperature: f32,
  spare: usize,
  use: usize,
  masses: usize,
  massStride: i32,
): void {
  const triple = integer(member, 0);
  const pair = integer(member, 1);
  const thirdBits = integer(allowedGroups, integer(member, 2));
  const length = width;
  const channelCount = channels;
  const tripleFlows = floatRow(flows, triple, channelCount);
  const own = priceTable(prices, triple, pair);
  const withRow = priceTable(prices, triple, pair == 2 ? 1 : 2);
  const groupStep = pair == 0 ? 1 : length;
  const thirdStep = pair == 0 ? length : 1;
  let withColumn = priceTable(prices, triple, pair == 0 ? 1 : 0);
  if (pair == 2) {
    for (let bits = thirdBits; bits != 0; bits &= bits - 1) {
      for (let others = columnBits; others != 0; others &= others - 1) {
        setFloat(
          transposed,
          ctz(bits) * length + ctz(others),
          float(withColumn, ctz(others) * length + ctz(bits)),
        );
      }
    }
    withColumn = transposed;
  }
  const heat = f32x4.splat(temperature * float(shares, triple));
  const cold = f32x4.div(f32x4.splat(1), heat);
  const hasOneThird = (thirdBits & (thirdBits - 1)) == 0;
  let leastOfAll = f32x4.splat(ABSENT);
  for (let bits = rowBits; bits != 0; bits &= bits - 1) {
    const group = ctz(bits);
    for (let column = 0; column < length; column += 4) {
      if (((columnBits >> column) & 15) == 0) continue;
      const isAllowed = laneMask(columnBits >> column);
      let least = f32x4.splat(ABSENT);
      for (let thirds = thirdBits; thirds != 0; thirds &= thirds - 1) {
        const third = ctz(thirds);
        const paid = f32x4.splat(float(withRow, group * groupStep + third * thirdStep));
        let rest = f32x4.neg(f32x4.add(paid, quad(withColumn, third * length + column)));
        let entries = tables + tableOffset(pair, group, third, column);
        for (let flow = tripleFlows, end = flow + 4 * channelCount; flow < end; flow += 24, entries += 96) {
          let other = f32x4.mul(v128.load32_splat(flow), v128.load(entries));
          rest = addProduct(rest, v128.load32_splat(flow, 4), v128.load(entries, 16));
          other = addProduct(other, v128.load32_splat(flow, 8), v128.load(entries, 32));
          rest = addProduct(rest, v128.load32_splat(flow, 12), v128.load(entries, 48));
          other = addProduct(other, v128.load32_splat(flow, 16), v128.load(entries, 64));
          rest = f32x4.add(other, addProduct(rest, v128.load32_splat(flow, 20), v128.load(entries, 80)));
        }
        setQuad(byThirdGroup, 4 * third, rest);
        least = f32x4.pmin(least, rest);
      }
      let sum = f32x4.splat(1);
      if (hasOneThird) setQuad(byThirdGroup, 4 * ctz(thirdBits), sum);
      else {
        sum = f32x4.splat(0);
        for (let thirds = thirdBits; thirds != 0; thirds &= thirds - 1) {
          const power = f32x4.mul(f32x4.sub(least, quad(byThirdGroup, 4 * ctz(thirds))), cold);
          const chance = inline.always(exponential(power));
          setQuad(byThirdGroup, 4 * ctz(thirds), chance);
          sum = f32x4.add(sum, chance);
        }
        least = f32x4.sub(least, f32x4.mul(heat, inline.always(logarithm(sum))));
      }
      if (use != 0) {
        const mass = quad(masses, group * massStride + column);
        if (v128.any_true(mass))
          addUse(use, member, group, column, v128.and(f32x4.div(mass, sum), isAllowed));
      }
      least = v128.bitselect(
        f32x4.sub(least, quad(own, group * length + column)),
        f32x4.splat(ABSENT),
        isAllowed,
      );
      setQuad(spare, group * length + column, least);
      leastOfAll = f32x4.pmin(leastOfAll, least);
    }
  }
  normalise(spare, rowBits, columnBits, leastLane(leastOfAll), temperature * float(shares, triple));
}

/** Subtracts the soft minimum of all, and clears the entries that are not allowed. */
function normalise(spare: usize, rowBits: i32, columnBits: i32, least: f32, heat: f32): void {
  const cold = f32x4.splat(1 / heat);
  let sum = f32x4.splat(0);
  for (let bits = rowBits; bits != 0; bits &= bits - 1) {
    for (let column = 0; column < width; column += 4) {
      if (((columnBits >> column) & 15) == 0) continue;
      const power = f32x4.mul(f32x4.sub(f32x4.splat(least), quad(spare, ctz(bits) * width + column)), cold);
      sum = f32x4.add(sum, inline.always(exponential(power)));
    }
  }
  const logSum = inline.always(logarithm(f32x4.splat(sumOfLanes(sum))));
  const softLeast = f32x4.sub(f32x4.splat(least), f32x4.mul(f32x4.splat(heat), logSum));
  for (let bits = rowBits; bits != 0; bits &= bits - 1) {
    for (let column = 0; column < width; column += 4) {
      const entry = ctz(bits) * width + column;
      setQuad(
        spare,
        entry,
        v128.and(f32x4.sub(quad(spare, entry), softLeast), laneMask(columnBits >> column)),
      );
    }
  }
}

/** Adds a multiple of one table over two rows' groups to another. */
function addTable(target: usize, source: usize, factor: f32, rowBits: i32): void {
  const factors = f32x4.splat(factor);
  for (let bits = rowBits; bits != 0; bits &= bits - 1) {
    for (let entry = ctz(bits) * width, end = entry + width; entry < end; entry += 4) {
      setQuad(target, entry, addProduct(quad(target, entry), factors, quad(source, entry)));
    }
  }
}

function memberAt(index: i32): usize {
  return members + ((<usize>(index * MEMBER_INTEGERS)) << 2);
}

/** Makes each triple pay its pairs what it can spare, in even parts. */
export function releaseTriples(prices: usize, temperature: f32): void {
  for (let row = 1, star = 0; row < freeCount; row++) {
    const rowBits = integer(allowedGroups, row);
    for (let earlier = 0; earlier < row; earlier++, star++) {
      for (let index = integer(starStarts, star); index < integer(starStarts, star + 1); index++) {
        const member = memberAt(index);
        const pair = integer(member, 1);
        findSpare(prices, member, rowBits, integer(allowedGroups, earlier), temperature, spares, 0, 0, 0);
        addTable(priceTable(prices, integer(member, 0), pair), spares, 1 / (3 - <f32>pair), rowBits);
      }
    }
  }
}

// Four matrices for one row's stars, by its groups and then by each earlier row's. As a price rises by d, the
// primal's mass on two groups is about slope · (reach − d), while that is positive.
let masses: usize = 0;
let slopes: usize = 0;
let reaches: usize = 0;
let changes: usize = 0;
let cellCount = 0;
/** The sum of slopes times the squares of the stars' shares. */
let response: f32 = 0;

function cellOf(index: i32): i32 {
  return integer(itemLines, index) * width + integer(groupOfIndex, index);
}

/** Reads the primal between the indices from `first` to `end` and those before. Costs count `unit` times. */
function measureRow(iterate: usize, weights: usize, unit: f32, first: i32, end: i32): void {
  const bytes = (<usize>(groupCount * cellCount)) << 2;
  memory.fill(masses, 0, 2 * bytes);
  for (let cell = 0; cell < groupCount * cellCount; cell += 4) {
    setQuad(reaches, cell, f32x4.splat(-ABSENT));
    setQuad(changes, cell, f32x4.splat(1));
  }
  for (let row = first; row < end; row++) {
    const values = floatRow(iterate, row, stride);
    const flags = compatibleRow(row);
    const rowWeight = float(weights, row);
    const start = integer(groupOfIndex, row) * cellCount;
    for (let column = 1; column < first; column++) {
      if (!load<u8>(flags + column)) continue;
      const cell = start + cellOf(column);
      const value = float(values, column);
      const weight = rowWeight * float(weights, column);
      const slope = weight * weight * unit;
      const reach = value / (weight * unit);
      const isActive = value > 0;
      setFloat(masses, cell, float(masses, cell) + select<f32>(weight * value, 0, isActive));
      setFloat(slopes, cell, float(slopes, cell) + select<f32>(slope, 0, isActive));
      // Until a star is solved, `changes` holds the slope of the entry that would turn positive first.
      const isNearest = reach > float(reaches, cell);
      setFloat(changes, cell, select<f32>(slope, float(changes, cell), isNearest));
      setFloat(reaches, cell, select<f32>(reach, float(reaches, cell), isNearest));
    }
  }
}

function solveStar(
  prices: usize,
  row: i32,
  earlier: i32,
  temperature: f32,
  mostSlack: f32,
  use: usize,
): void {
  const star = ((row * (row - 1)) >> 1) + earlier;
  const first = integer(starStarts, star);
  const count = integer(starStarts, star + 1) - first;
  const rowBits = integer(allowedGroups, row);
  const columnBits = integer(allowedGroups, earlier);
  const area = groupCount * width;
  for (let entry = 0; entry < area; entry += 4) setQuad(totals, entry, f32x4.splat(0));
  let share: f32 = 0;
  for (let index = 0; index < count; index++) {
    const member = memberAt(first + index);
    const spare = floatRow(spares, index, area);
    const ownUse = integer(member, 1) == 0 ? use : 0;
    findSpare(
      prices,
      member,
      rowBits,
      columnBits,
      temperature,
      spare,
      ownUse,
      floatRow(masses, earlier, width),
      cellCount,
    );
    addTable(totals, spare, 1, rowBits);
    share += float(shares, integer(member, 0));
  }
  const heat = f32x4.splat(temperature * share);
  for (let bits = rowBits; bits != 0; bits &= bits - 1) {
    for (let column = 0; column < width; column += 4) {
      const cell = ctz(bits) * cellCount + earlier * width + column;
      const entry = ctz(bits) * width + column;
      const isActive = f32x4.gt(quad(slopes, cell), f32x4.splat(0));
      const slope = v128.bitselect(quad(slopes, cell), quad(changes, cell), isActive);
      const reach = v128.bitselect(f32x4.div(quad(masses, cell), slope), quad(reaches, cell), isActive);
      response += sumOfLanes(quad(slopes, cell)) * share * share;
      // The mass p solves p / slope + heat · log p = reach − total.
      const logScale = logarithm(f32x4.mul(slope, heat));
      const room = f32x4.pmax(f32x4.sub(reach, quad(totals, entry)), f32x4.splat(-mostSlack * share));
      const logMass = f32x4.add(logOmega(f32x4.sub(f32x4.div(room, heat), logScale)), logScale);
      const level = v128.and(f32x4.mul(heat, logMass), laneMask(count > 0 ? columnBits >> column : 0));
      setQuad(changes, cell, f32x4.add(quad(totals, entry), level));
      setQuad(totals, entry, level);
    }
  }
  for (let index = 0; index < count; index++) {
    const member = memberAt(first + index);
    const own = priceTable(prices, integer(member, 0), integer(member, 1));
    addTable(own, floatRow(spares, index, area), 1, rowBits);
    addTable(own, totals, float(shares, integer(member, 0)) / share, rowBits);
  }
}

function chargeRow(iterate: usize, costs: usize, weights: usize, unit: f32, first: i32, end: i32): void {
  for (let row = first; row < end; row++) {
    const values = floatRow(iterate, row, stride);
    const rowCosts = floatRow(costs, row, stride);
    const factor = float(weights, row) * unit;
    const ofGroup = floatRow(changes, integer(groupOfIndex, row), cellCount);
    for (let column = 1; column < first; column++) {
      const amount = factor * float(weights, column) * float(ofGroup, cellOf(column));
      setFloat(values, column, float(values, column) - amount);
      setFloat(rowCosts, column, float(rowCosts, column) + amount);
    }
  }
}

/**
 * Solves each star once. A price of 1 adds `unit` to the costs' entries. Unless `use` is 0, it receives how much
 * flow takes each entry of the first pair's table. Returns how readily the primal follows a change of the tables.
 */
export function sweepTriples(
  prices: usize,
  iterate: usize,
  costs: usize,
  weights: usize,
  unit: f32,
  temperature: f32,
  mostSlack: f32,
  use: usize,
  scratch: usize,
): f32 {
  cellCount = freeCount * width;
  masses = scratch;
  slopes = floatRow(masses, groupCount, cellCount);
  reaches = floatRow(slopes, groupCount, cellCount);
  changes = floatRow(reaches, groupCount, cellCount);
  response = 0;
  for (let first = 1, end = 1; first < order; first = end) {
    const row = integer(itemLines, first);
    while (end < order && integer(itemLines, end) == row) end++;
    measureRow(iterate, weights, unit, first, end);
    for (let earlier = 0; earlier < row; earlier++)
      solveStar(prices, row, earlier, temperature, mostSlack, use);
    chargeRow(iterate, costs, weights, unit, first, end);
  }
  for (let top = 0; top < order; top += 4) {
    mirrorDiagonalTile(iterate, order, stride, top);
    mirrorDiagonalTile(costs, order, stride, top);
  }
  return response;
}
