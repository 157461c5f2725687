import type { Floats, Integers } from '../../kernels/arena.js';
import { TRIANGLE_PRICES } from '../../tuning.js';
import type { Lifted } from '../bounds/lifted.js';
import type { Splitting } from '../bounds/pricing.js';
import type { Regions } from './regions.js';
import type { ProposedCuts } from './safe-cuts.js';
import {
  membersOf,
  type PricedTriangles,
  TRIANGLE_LENGTH,
  type TriangleCosts,
  triangleCosts,
  turnOf,
} from './triangles.js';

const KINDS = 4;

const tripleCount = (members: number): number => (members * (members - 1) * (members - 2)) / 6;

/** Proposes a price for every triangle of every region, by Hildreth's method. Nearly all stay at 0. */
export class TrianglePricing {
  private readonly members: Int32Array;
  /** The regions, padded as the kernel's matrix product needs them. */
  private readonly lanes: number;
  /** By member: its indices. */
  private readonly indicesOf: number[][];
  /** By index: the slot or item that regions give a sign. */
  private readonly elementOf: Int32Array;
  /** By triple of members, kind and lane. */
  private readonly prices: Floats;
  private readonly signs: Floats;
  private readonly starts: Integers;
  private readonly indices: Integers;
  private readonly scratch: Floats;
  private listed?: ProposedCuts;

  constructor(
    private readonly lifted: Lifted,
    private readonly regions: Regions,
  ) {
    const { arena, kernel, order, rowOf, columnOf, subproblem } = lifted;
    const members = (this.members = membersOf(regions, subproblem));
    const lanes = (this.lanes = Math.ceil(regions.signs.length / 8) * 8);
    const itemOf = rowOf.map((row) => subproblem.items[row]);
    const slotOf = columnOf.map((column) => subproblem.slots[column]);
    const memberOf = regions.of === 'slots' ? itemOf : slotOf;
    this.elementOf = regions.of === 'slots' ? slotOf : itemOf;
    this.indicesOf = Array.from(members, (): number[] => []);
    for (let index = 1; index < order; index++) this.indicesOf[members.indexOf(memberOf[index])]?.push(index);

    const indices = this.indicesOf.flat();
    const starts = [0];
    for (const own of this.indicesOf) starts.push(starts[starts.length - 1] + own.length);
    const signs = new Float32Array(indices.length * lanes);
    regions.signs.forEach((region, lane) =>
      indices.forEach((index, rank) => (signs[rank * lanes + lane] = region[this.elementOf[index]])),
    );
    this.signs = arena.copy(Float32Array, signs);
    this.starts = arena.copy(Int32Array, starts);
    this.indices = arena.copy(Int32Array, indices);
    this.prices = arena.zeros(Float32Array, tripleCount(members.length) * KINDS * lanes);
    this.scratch = arena.zeros(Float32Array, kernel.regionScratchLength(members.length, lanes));
  }

  step({ iterate, costs, weights, scale }: Splitting): void {
    this.listed = undefined;
    const { kernel } = this.lifted;
    const { members, lanes, starts, indices, signs, prices, scratch } = this;
    this.lifted.complete(iterate);
    kernel.setRegions(members.length, lanes, starts.address, indices.address, scratch.address);
    kernel.measureRegions(iterate.address, signs.address, weights.address);
    const rise = kernel.sweepTriangles(prices.address, scale, TRIANGLE_PRICES.overRelaxation);
    kernel.chargeRegions(iterate.address, costs.address, rise);
  }

  /** The triangles whose prices are above 0. */
  active(): ProposedCuts {
    return (this.listed ??= this.list());
  }

  costs(): TriangleCosts {
    const { triangles, prices } = this.active();
    return triangleCosts(this.regions, triangles, prices);
  }

  private list(): ProposedCuts {
    const { regions, members, lanes } = this;
    const all = this.prices.values;
    const triangles: number[] = [];
    const prices: number[] = [];
    let at = 0;
    for (let third = 2; third < members.length; third++) {
      for (let second = 1; second < third; second++) {
        for (let first = 0; first < second; first++) {
          for (let place = 0; place < KINDS * lanes; place++, at++) {
            if (!(all[at] > 0)) continue;
            triangles.push(
              place % lanes,
              Math.floor(place / lanes),
              members[first],
              members[second],
              members[third],
            );
            prices.push(all[at]);
          }
        }
      }
    }
    return { regions, triangles: Int32Array.from(triangles), prices: Float32Array.from(prices) };
  }

  /**
   * Takes over an ancestor's prices. With a member fixed, an inequality only says that some entries of the primal
   * are not negative, so its price joins their slacks.
   */
  inherit(
    { triangles, prices }: PricedTriangles,
    { iterate, weights, scale }: Omit<Splitting, 'costs' | 'corner'>,
  ): void {
    const { regions, lanes, elementOf } = this;
    const { slotOf } = this.lifted.subproblem;
    const { stride } = this.lifted;
    const rankOf = slotOf.map((_, member) => this.members.indexOf(member));
    const fixedOn = regions.of === 'slots' ? slotOf : slotOf.map((_, slot) => slotOf.indexOf(slot));
    const [own, entries, weightOf] = [this.prices.values, iterate.values, weights.values];
    for (let cut = 0, at = 0; cut < prices.length; cut++, at += TRIANGLE_LENGTH) {
      const [region, kind] = [triangles[at], triangles[at + 1]];
      const signs = regions.signs[region];
      if (!signs) continue;
      const [first, second, third] = [
        rankOf[triangles[at + 2]],
        rankOf[triangles[at + 3]],
        rankOf[triangles[at + 4]],
      ];
      if (first >= 0 && second > first && third > second) {
        const triple = tripleCount(third) + (second * (second - 1)) / 2 + first;
        own[(triple * KINDS + kind) * lanes + region] = prices[cut];
        continue;
      }
      // The inequality's value is 4 where all three turned signs agree, and 0 elsewhere.
      const corners = [0, 1, 2].map((position) => ({
        member: triangles[at + 2 + position],
        turn: turnOf(kind, position),
      }));
      const [anchor, ...others] = corners.sort((one, other) => rankOf[one.member] - rankOf[other.member]);
      const side = anchor.turn * signs[fixedOn[anchor.member]];
      const [rows, columns] = others.map(({ member, turn }) => {
        if (rankOf[member] >= 0)
          return this.indicesOf[rankOf[member]].filter((index) => turn * signs[elementOf[index]] === side);
        return turn * signs[fixedOn[member]] === side ? [0] : [];
      });
      for (const row of rows) {
        for (const column of columns) {
          const slack = (2 * prices[cut] * weightOf[row] * weightOf[column]) / scale;
          entries[row * stride + column] -= slack;
          entries[column * stride + row] -= slack;
        }
      }
    }
  }
}
