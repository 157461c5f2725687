import type { HistoryPoint } from './types.js';

const MAX_POINTS = 400;
/** A point is kept once the time has grown by this share, so that the early rush stays visible. */
const LEAST_GROWTH = 0.01;

/** How the incumbent and the bound converged. The last point is always the latest. */
export class History {
  private kept: HistoryPoint[];

  constructor(points: readonly HistoryPoint[] = []) {
    this.kept = [...points];
  }

  get points(): HistoryPoint[] {
    return [...this.kept];
  }

  /** Records a point if it differs from the last in cost or bound. */
  observe(point: HistoryPoint): void {
    const last = this.kept.at(-1) ?? { objective: Infinity, bound: -Infinity };
    if (point.objective !== last.objective || point.bound !== last.bound) this.add(point);
  }

  add(point: HistoryPoint): void {
    const { kept } = this;
    const count = kept.length;
    if (count >= 2 && kept[count - 1].seconds <= kept[count - 2].seconds * (1 + LEAST_GROWTH)) kept.pop();
    if (kept.length >= MAX_POINTS) this.kept = kept.filter((_, index) => index % 2 === 0);
    this.kept.push(point);
  }
}
