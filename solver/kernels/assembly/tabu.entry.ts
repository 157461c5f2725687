// Tabu search over swaps. The host fills the tables; solver/qap/heuristic/tabu.ts describes them.
// Rows are `stride` doubles long, an even number, so that loops take two lanes at a time.

let size = 0;
let stride = 0;
let factorCount = 0;
let symmetricCount = 0;

// Filled by the host.
export let flows: usize = 0;
export let distances: usize = 0;
export let linear: usize = 0;
export let itemClass: usize = 0;
export let slotClass: usize = 0;
export let firstRule: usize = 0;
export let rulePartner: usize = 0;
export let ruleTables: usize = 0;
export let slotOf: usize = 0;

export let bestSlotOf: usize = 0;
/** Of the best state in this run, counting broken rules first. */
export let bestViolations = 0;
/** How many steps of this run ended with no rule broken. */
export let feasibleSteps = 0;

/** By item, then slot: what the item would cost there while all others stay put. */
let gain: usize = 0;
/** By item, then later item: what their swap would add to the cost. */
let delta: usize = 0;
/** Laid out like `delta`: the last step at which the swap is tabu. */
let swapTabu: usize = 0;
/** By item class, then slot class. */
let placementTabu: usize = 0;
let flowChange: usize = 0;
let distanceChange: usize = 0;
let distanceChangeByItem: usize = 0;

let penalty = 0.0;
let violations = 0;
/** Relative to the start of the run, penalties included. */
let cost = 0.0;
let bestCost = 0.0;
let lowestCost = 0.0;
let step = 0;
let randomState: u32 = 1;

function at(table: usize, index: i32): usize {
  return table + ((<usize>index) << 3);
}

function integerAt(table: usize, index: i32): i32 {
  return load<i32>(table + ((<usize>index) << 2));
}

function rowOf(table: usize, factor: i32, row: i32): usize {
  return at(table, (factor * size + row) * stride);
}

function ruleRow(rule: i32, slot: i32): usize {
  return ruleTables + <usize>(rule * size + slot) * size;
}

export function allocate(items: i32, factors: i32, symmetricFactors: i32, rules: i32): void {
  size = items;
  stride = (items + 1) & ~1;
  factorCount = factors;
  symmetricCount = symmetricFactors;
  const rowBytes = <usize>stride * 8;
  const matrixBytes = rowBytes * size;
  flows = heap.alloc(matrixBytes * factors);
  distances = heap.alloc(matrixBytes * factors);
  linear = heap.alloc(matrixBytes);
  gain = heap.alloc(matrixBytes);
  delta = heap.alloc(matrixBytes);
  swapTabu = heap.alloc(matrixBytes);
  placementTabu = heap.alloc(matrixBytes);
  flowChange = heap.alloc(rowBytes);
  distanceChange = heap.alloc(rowBytes);
  distanceChangeByItem = heap.alloc(rowBytes);
  itemClass = heap.alloc(rowBytes);
  slotClass = heap.alloc(rowBytes);
  firstRule = heap.alloc(rowBytes);
  slotOf = heap.alloc(rowBytes);
  bestSlotOf = heap.alloc(rowBytes);
  rulePartner = heap.alloc(<usize>rules * 4);
  ruleTables = heap.alloc(<usize>rules * size * size);
  for (let cell = 0; cell < size * stride; cell++) store<f64>(at(delta, cell), Infinity);
}

function random(): f64 {
  randomState ^= randomState << 13;
  randomState ^= randomState >>> 17;
  randomState ^= randomState << 5;
  return <f64>randomState / 4294967296.0;
}

function addMultiple(target: usize, source: usize, weight: f64): void {
  const weights = f64x2.splat(weight);
  const bytes = (<usize>stride) << 3;
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    const product = f64x2.mul(weights, v128.load(source + offset));
    v128.store(target + offset, f64x2.add(v128.load(target + offset), product));
  }
}

/** Adds to each partner's gains the rules that it would break with this item on this slot. */
function addPenalties(item: i32, slot: i32, weight: f64): void {
  for (let rule = integerAt(firstRule, item); rule < integerAt(firstRule, item + 1); rule++) {
    const gains = rowOf(gain, 0, integerAt(rulePartner, rule));
    const flags = ruleRow(rule, slot);
    for (let other = 0; other < size; other++) {
      store<f64>(at(gains, other), load<f64>(at(gains, other)) + weight * <f64>load<u8>(flags + other));
    }
  }
}

function countViolations(): i32 {
  if (integerAt(firstRule, size) == 0) return 0;
  let count = 0;
  for (let item = 0; item < size; item++) {
    const slot = integerAt(slotOf, item);
    for (let rule = integerAt(firstRule, item); rule < integerAt(firstRule, item + 1); rule++) {
      count += load<u8>(ruleRow(rule, slot) + integerAt(slotOf, integerAt(rulePartner, rule)));
    }
  }
  return count >> 1;
}

/** Prices the item's swaps with the items from `firstOther` on, each in constant time from the gains. */
function priceSwaps(item: i32, firstOther: i32): void {
  const slot = integerAt(slotOf, item);
  const gains = rowOf(gain, 0, item);
  const ownGain = load<f64>(at(gains, slot));
  const ownClass = integerAt(itemClass, item);
  const ownSlotClass = integerAt(slotClass, slot);
  for (let other = firstOther; other < size; other++) {
    if (other == item) continue;
    const otherSlot = integerAt(slotOf, other);
    const otherClass = integerAt(itemClass, other);
    const otherSlotClass = integerAt(slotClass, otherSlot);
    const otherGains = rowOf(gain, 0, other);
    let change = load<f64>(at(gains, otherSlot)) - ownGain;
    change += load<f64>(at(otherGains, slot)) - load<f64>(at(otherGains, otherSlot));
    for (let factor = 0; factor < symmetricCount; factor++) {
      const flow = load<f64>(at(rowOf(flows, factor, item), other));
      change += 2 * flow * load<f64>(at(rowOf(distances, factor, slot), otherSlot));
    }
    // Swapping twins changes nothing, and would keep the search on a plateau for ever.
    if (otherClass == ownClass || otherSlotClass == ownSlotClass) change = Infinity;
    const swap = min(item, other) * stride + max(item, other);
    const there = integerAt(placementTabu, ownClass * stride + otherSlotClass);
    const here = integerAt(placementTabu, otherClass * stride + ownSlotClass);
    store<f64>(at(delta, swap), change);
    store<f64>(at(swapTabu, swap), <f64>min(there, here));
  }
  for (let rule = integerAt(firstRule, item); rule < integerAt(firstRule, item + 1); rule++) {
    const other = integerAt(rulePartner, rule);
    if (other < firstOther) continue;
    const otherSlot = integerAt(slotOf, other);
    const broken = <i32>load<u8>(ruleRow(rule, slot) + otherSlot) + load<u8>(ruleRow(rule, otherSlot) + slot);
    const swap = at(delta, min(item, other) * stride + max(item, other));
    store<f64>(swap, load<f64>(swap) + penalty * <f64>broken);
  }
}

/** The first part of starting a run from `slotOf`. It goes by ranges, so that the host can stop. */
export function computeGains(firstItem: i32, endItem: i32): void {
  for (let item = firstItem; item < endItem; item++) {
    const gains = rowOf(gain, 0, item);
    memory.copy(gains, rowOf(linear, 0, item), (<usize>stride) << 3);
    for (let factor = 0; factor < factorCount; factor++) {
      for (let other = 0; other < size; other++) {
        const flow = load<f64>(at(rowOf(flows, factor, other), item));
        if (flow != 0) addMultiple(gains, rowOf(distances, factor, integerAt(slotOf, other)), flow);
      }
    }
  }
}

export function startRun(seed: u32, rulePenalty: f64): void {
  randomState = seed | 1;
  penalty = rulePenalty;
  memory.fill(placementTabu, 0, <usize>size * stride * 4);
  for (let item = 0; item < size; item++) addPenalties(item, integerAt(slotOf, item), penalty);
  for (let item = 0; item < size; item++) priceSwaps(item, item + 1);
  violations = countViolations();
  step = feasibleSteps = 0;
  cost = lowestCost = 0;
  keepAsBest();
}

function keepAsBest(): void {
  bestViolations = violations;
  bestCost = cost;
  memory.copy(bestSlotOf, slotOf, (<usize>size) << 2);
}

/** The cheapest swap that is not tabu or that beats the whole run, as an index into `delta`; or -1. */
function chooseSwap(): i32 {
  const now = f64x2.splat(<f64>step);
  const aspiration = f64x2.splat(lowestCost - cost);
  const barred = f64x2.splat(Infinity);
  const tabuOffset = swapTabu - delta;
  let least = Infinity;
  let leastRow = -1;
  for (let item = 0; item < size - 1; item++) {
    let lanes = barred;
    const end = rowOf(delta, 0, item + 1);
    for (let cell = at(rowOf(delta, 0, item), (item + 1) & ~1); cell < end; cell += 16) {
      const changes = v128.load(cell);
      const allowed = v128.or(f64x2.lt(v128.load(cell + tabuOffset), now), f64x2.lt(changes, aspiration));
      lanes = f64x2.pmin(lanes, v128.bitselect(changes, barred, allowed));
    }
    const rowLeast = f64x2.extract_lane(f64x2.pmin(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0)), 0);
    if (rowLeast < least) {
      least = rowLeast;
      leastRow = item;
    }
  }
  if (leastRow < 0) return -1;
  let swap = leastRow * stride + leastRow + 1;
  const aspires = least < lowestCost - cost;
  while (load<f64>(at(delta, swap)) != least || !(aspires || load<f64>(at(swapTabu, swap)) < <f64>step))
    swap++;
  return swap;
}

function subtractRows(target: usize, first: usize, second: usize): void {
  for (let offset: usize = 0; offset < (<usize>stride) << 3; offset += 16) {
    v128.store(target + offset, f64x2.sub(v128.load(first + offset), v128.load(second + offset)));
  }
}

/** A swap changes each factor's gains by a matrix of rank one, and each other swap's price likewise. */
function updateFactor(factor: i32, first: i32, second: i32, firstSlot: i32, secondSlot: i32): void {
  subtractRows(flowChange, rowOf(flows, factor, first), rowOf(flows, factor, second));
  subtractRows(distanceChange, rowOf(distances, factor, secondSlot), rowOf(distances, factor, firstSlot));
  const flowChanges = flowChange;
  const distanceChanges = distanceChangeByItem;
  for (let item = 0; item < size; item++) {
    store<f64>(at(distanceChanges, item), load<f64>(at(distanceChange, integerAt(slotOf, item))));
  }
  const bytes = (<usize>stride) << 3;
  for (let item = 0; item < size; item++) {
    const flow = load<f64>(at(flowChanges, item));
    if (flow != 0) addMultiple(rowOf(gain, 0, item), distanceChange, flow);
    const ownFlow = f64x2.splat(flow);
    const ownDistance = v128.load_splat<f64>(at(distanceChanges, item));
    const row = rowOf(delta, 0, item);
    for (let offset = at(0, (item + 1) & ~1); offset < bytes; offset += 16) {
      const product = f64x2.mul(
        f64x2.sub(ownFlow, v128.load(flowChanges + offset)),
        f64x2.sub(v128.load(distanceChanges + offset), ownDistance),
      );
      v128.store(row + offset, f64x2.add(v128.load(row + offset), product));
    }
  }
}

function leave(item: i32, slot: i32, tenure: f64): void {
  const placement = integerAt(itemClass, item) * stride + integerAt(slotClass, slot);
  store<i32>(placementTabu + ((<usize>placement) << 2), step + 1 + <i32>(random() * tenure));
  addPenalties(item, slot, -penalty);
  addPenalties(item, integerAt(slotOf, item), penalty);
}

function priceSwapsAround(item: i32): void {
  priceSwaps(item, 0);
  for (let rule = integerAt(firstRule, item); rule < integerAt(firstRule, item + 1); rule++) {
    priceSwaps(integerAt(rulePartner, rule), 0);
  }
}

/** Takes up to `steps` steps. A placement that is left stays tabu for a random time below `tenure`. */
export function advance(steps: i32, tenure: f64): void {
  for (let taken = 0; taken < steps; taken++) {
    step++;
    const swap = chooseSwap();
    if (swap < 0) continue;
    const first = swap / stride;
    const second = swap % stride;
    const firstSlot = integerAt(slotOf, first);
    const secondSlot = integerAt(slotOf, second);
    cost += load<f64>(at(delta, swap));
    store<i32>(slotOf + ((<usize>first) << 2), secondSlot);
    store<i32>(slotOf + ((<usize>second) << 2), firstSlot);
    for (let factor = 0; factor < factorCount; factor++)
      updateFactor(factor, first, second, firstSlot, secondSlot);
    leave(first, firstSlot, tenure);
    leave(second, secondSlot, tenure);
    priceSwapsAround(first);
    priceSwapsAround(second);
    violations = countViolations();
    if (violations == 0) feasibleSteps++;
    lowestCost = min(lowestCost, cost);
    if (violations < bestViolations || (violations == bestViolations && cost < bestCost)) keepAsBest();
  }
}
