import type { Floats } from '../../kernels/arena.js';
import { addMultiple } from '../../numbers.js';
import { TRIPLE_PRICES } from '../../tuning.js';
import { GroupCosts, type OpenTriples } from '../open-triples.js';
import { extremesOf, tripleCost, type Triples } from '../triples.js';
import type { Lifted } from './lifted.js';
import type { Splitting } from './pricing.js';
import { PAIRS, packedCount, packPrices, priceCount, tableArea, tableWidth } from './triple-prices.js';

/** A table of cubic costs as the kernel reads it, with how far its costs can differ over all triples. */
interface KernelTable {
  readonly entries: Float32Array;
  readonly range: number;
  /** The root mean square of the entries, times all their flow. */
  readonly spread: number;
}

const kernelTables = new WeakMap<Float64Array, KernelTable>();

function kernelTableOf(triples: Triples, table: Float64Array): KernelTable {
  const known = kernelTables.get(table);
  if (known) return known;
  const { groupCount, channels, flows } = triples;
  const width = tableWidth(triples);
  const entries = new Float32Array(PAIRS.length * groupCount ** 2 * width * channels);
  const totalFlows = new Float64Array(channels);
  flows.forEach((flow, at) => (totalFlows[at % channels] += Math.abs(flow)));
  const squares = new Float64Array(channels);
  for (let entry = 0; entry < groupCount ** 3; entry++) {
    const groups = [2, 1, 0].map((digit) => Math.floor(entry / groupCount ** digit) % groupCount);
    PAIRS.forEach(([earlier, later], pair) => {
      const row = (pair * groupCount + groups[later]) * groupCount + groups[3 - earlier - later];
      const start = (row * width + (groups[earlier] & ~3)) * channels + (groups[earlier] & 3);
      for (let channel = 0; channel < channels; channel++)
        entries[start + 4 * channel] = table[entry * channels + channel];
    });
    for (let channel = 0; channel < channels; channel++)
      squares[channel] += table[entry * channels + channel] ** 2;
  }
  const extremes = extremesOf(triples, table);
  const overChannels = (size: (channel: number) => number): number =>
    totalFlows.reduce((sum, flow, channel) => sum + flow * size(channel), 0);
  const range = overChannels((channel) => extremes[2 * channel + 1] - extremes[2 * channel]);
  const spread = overChannels((channel) => Math.sqrt(squares[channel] / groupCount ** 3));
  kernelTables.set(table, { entries, range, spread });
  return { entries, range, spread };
}

/** For each two rows, the later first, the triples around them. */
function starsOf({ triples, open, rowOf, rowCount }: OpenTriples): {
  starts: Int32Array;
  members: Int32Array;
} {
  const forEachMember = (
    visit: (star: number, rank: number, pair: number, thirdRow: number) => void,
  ): void => {
    for (let rank = 0; rank < open.length; rank++) {
      for (let pair = 0; pair < PAIRS.length; pair++) {
        const earlier = rowOf[triples.items[3 * open[rank] + PAIRS[pair][0]]];
        const later = rowOf[triples.items[3 * open[rank] + PAIRS[pair][1]]];
        visit(
          (later * (later - 1)) / 2 + earlier,
          rank,
          pair,
          rowOf[triples.items[3 * open[rank] + 2 - pair]],
        );
      }
    }
  };
  const starts = new Int32Array((rowCount * (rowCount - 1)) / 2 + 1);
  forEachMember((star) => starts[star + 1]++);
  for (let star = 1; star < starts.length; star++) starts[star] += starts[star - 1];
  const next = starts.slice();
  const members = new Int32Array(3 * PAIRS.length * open.length);
  forEachMember((star, rank, pair, thirdRow) => {
    const at = 3 * next[star]++;
    members[at] = rank;
    members[at + 1] = pair;
    members[at + 2] = thirdRow;
  });
  return { starts, members };
}

/** Proposes what each open triple pays its pairs. See kernels/assembly/bounds/triples.ts. */
export class TriplePricing {
  /** How far the triples' distributions are smoothed, all together, in units of cost. */
  temperature: number;
  private range = 0;
  private response = 0;
  private readonly prices: Floats;
  private readonly table: Floats;
  private readonly use?: Floats;
  private readonly scratch: Floats;

  constructor(
    private readonly lifted: Lifted,
    private readonly node: OpenTriples,
  ) {
    const { kernel, arena, model, subproblem, columnOf } = lifted;
    const { triples, open, groupsOf } = node;
    const { channels, groupCount, groupOf } = triples;
    const totalFlow = triples.flows.reduce((sum, flow) => sum + Math.abs(flow), 0) || 1;
    const flows = new Float32Array(open.length * channels);
    const shares = new Float32Array(open.length).fill(TRIPLE_PRICES.leastShare);
    for (let at = 0; at < flows.length; at++) {
      const rank = Math.floor(at / channels);
      flows[at] = triples.flows[open[rank] * channels + (at % channels)];
      shares[rank] += Math.abs(flows[at]) / totalFlow;
    }
    const { starts, members } = starsOf(node);
    const groupBits = subproblem.items.map((item) =>
      groupsOf[item].reduce((bits, group) => bits | (1 << group), 0),
    );
    const tableLength = groupCount * tableArea(triples) * channels;
    this.prices = arena.zeros(Float32Array, priceCount(node));
    this.table = arena.zeros(Float32Array, PAIRS.length * tableLength);
    if (model.limits.some((limit) => limit.cubic)) this.use = arena.zeros(Float32Array, tableLength);
    this.scratch = arena.scratch(Float32Array, 4 * subproblem.size * tableArea(triples));
    kernel.setTriples(
      groupCount,
      channels,
      arena.copy(Float32Array, flows).address,
      arena.copy(Float32Array, shares).address,
      this.table.address,
      arena.copy(Int32Array, groupBits).address,
      arena.copy(
        Int32Array,
        columnOf.map((column) => groupOf[subproblem.slots[column]]),
      ).address,
      arena.copy(Int32Array, starts).address,
      arena.copy(Int32Array, members).address,
    );
    this.weighLimits([]);
    this.temperature = TRIPLE_PRICES.firstHeat * (model.magnitude || 1);
  }

  /** Takes the limits' prices into the triples' costs. */
  weighLimits(prices: ArrayLike<number>): void {
    const { model } = this.lifted;
    const entries = this.table.values.fill(0);
    this.range = 0;
    [model, ...model.limits].forEach(({ cubic }, index) => {
      const price = index === 0 ? 1 : prices[index - 1];
      if (!cubic || !(price > 0)) return;
      const table = kernelTableOf(this.node.triples, cubic);
      addMultiple(entries, table.entries, price);
      this.range += price * table.range;
    });
  }

  /** Each triple pays about the mean of its costs. */
  startCold(): void {
    for (let pass = 0; pass < TRIPLE_PRICES.coldPasses && this.range > 0; pass++)
      this.lifted.kernel.releaseTriples(this.prices.address, this.range);
  }

  /**
   * Takes over an ancestor's packed prices. Returns how much more the triples that have closed since cost than
   * they paid then, or undefined if the prices do not fit.
   */
  inherit(ancestor: OpenTriples, packed: Float32Array, table?: Float64Array): GroupCosts | undefined {
    if (packed.length !== packedCount(ancestor)) return undefined;
    const { triples, open } = this.node;
    const [width, area] = [tableWidth(triples), tableArea(triples)];
    const prices = this.prices.values;
    const ofClosed = new Float32Array(PAIRS.length * area);
    const surplus = new GroupCosts(this.node);
    let next = 0;
    let rank = 0;
    for (const triple of ancestor.open) {
      const isOpen = open[rank] === triple;
      const target = isOpen ? prices : ofClosed;
      for (let pair = 0; pair < PAIRS.length; pair++) {
        const start = ((isOpen ? 3 * rank : 0) + pair) * area;
        const columns = ancestor.groupsOf[triples.items[3 * triple + PAIRS[pair][0]]];
        const rows = ancestor.groupsOf[triples.items[3 * triple + PAIRS[pair][1]]];
        for (let column = 0; column < columns.length; column++) {
          for (let row = 0; row < rows.length; row++)
            target[start + rows[row] * width + columns[column]] = packed[next++];
        }
      }
      if (isOpen) rank++;
      else this.addSurplus(surplus, triple, ofClosed, table);
    }
    return surplus;
  }

  step({ iterate, costs, weights, scale }: Splitting): void {
    const { prices, temperature, use, scratch } = this;
    const mostSlack =
      TRIPLE_PRICES.slackInRanges * this.range + TRIPLE_PRICES.slackInTemperatures * temperature;
    use?.values.fill(0);
    this.response = this.lifted.kernel.sweepTriples(
      prices.address,
      iterate.address,
      costs.address,
      weights.address,
      1 / (2 * scale),
      temperature,
      mostSlack,
      use?.address ?? 0,
      scratch.address,
    );
  }

  /** A limit's value on the open triples as of the last step, and about how fast that falls as its price rises. */
  measure(cubic: Float64Array): { value: number; response: number } {
    const { entries, spread } = kernelTableOf(this.node.triples, cubic);
    const use = this.use!.values;
    let value = 0;
    for (let entry = 0; entry < use.length; entry++) value += use[entry] * entries[entry];
    return { value, response: TRIPLE_PRICES.limitResponse * this.response * spread ** 2 };
  }

  packed(): Float32Array {
    return packPrices(this.node, this.prices.values);
  }

  /** Packed prices under which each triple has paid all that it can spare, which helps to rule out placements. */
  released(): Float32Array {
    const { kernel, arena } = this.lifted;
    const copy = arena.borrow(Float32Array, priceCount(this.node));
    copy.values.set(this.prices.values);
    kernel.releaseTriples(copy.address, TRIPLE_PRICES.releaseHeat * this.temperature);
    return packPrices(this.node, copy.values);
  }

  /** Its least goes to the constant, so that the rest is slack. */
  private addSurplus(surplus: GroupCosts, triple: number, paid: Float32Array, table?: Float64Array): void {
    const { triples, groupsOf } = this.node;
    const [width, area] = [tableWidth(triples), tableArea(triples)];
    const [first, second, third] = triples.items.subarray(3 * triple, 3 * triple + 3);
    const forEachRest = (visit: (rest: number, f: number, g: number, h: number) => void): void => {
      for (const f of groupsOf[first]) {
        for (const g of groupsOf[second]) {
          for (const h of groupsOf[third]) {
            const cost = table ? tripleCost(triples, table, triple, f, g, h) : 0;
            visit(
              cost - paid[g * width + f] - paid[area + h * width + f] - paid[2 * area + h * width + g],
              f,
              g,
              h,
            );
          }
        }
      }
    };
    let least = Infinity;
    forEachRest((rest) => (least = Math.min(least, rest)));
    surplus.constant += least;
    forEachRest((rest, f, g, h) =>
      surplus.addClosed(
        surplus.cellOf(first, f),
        surplus.cellOf(second, g),
        surplus.cellOf(third, h),
        rest - least,
      ),
    );
  }
}
