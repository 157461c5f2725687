import { IndexedHeap } from './indexed-heap.js';
import type { PooledNode } from './pooled-node.js';
import { WorkModel } from './work-model.js';

/** A node that is out with a worker. */
export interface Flight {
  readonly node: PooledNode;
  readonly budget: number;
  /** The share of the node limit that the task may use up. */
  readonly nodeAllowance: number;
  /** The node's bound, raised by what the worker has reported. */
  bound: number;
  place: number;
}

// Ties end at the id, so the order does not depend on how the pool was filled or restored.
function lowerFirst(first: PooledNode, second: PooledNode): boolean {
  if (first.bound !== second.bound) return first.bound < second.bound;
  if (first.depth !== second.depth) return first.depth > second.depth;
  // A large subtree that began last would keep one worker busy after the others had run dry.
  const excess = (first.forecast ?? 0) - (second.forecast ?? 0);
  return excess ? excess > 0 : first.id < second.id;
}

function deeperFirst(first: PooledNode, second: PooledNode): boolean {
  return first.depth !== second.depth ? first.depth > second.depth : lowerFirst(first, second);
}

/**
 * One search of the whole problem. Every solution lies in exactly one open node, waiting or in flight,
 * or costs at least `closedBound`.
 */
export class Tree {
  closedBound = Infinity;
  /** Work units spent, with the budgets of tasks in flight. */
  work = 0;
  /** Those budgets. */
  pledgedWork = 0;
  bytes = 0;
  readonly workModel = new WorkModel();
  private readonly nodes = new Map<string, PooledNode>();
  private readonly flights = new Map<string, Flight>();
  private readonly flightsByBound = new IndexedHeap<'place', Flight>('place', (a, b) => a.bound < b.bound);
  private readonly byBound = new IndexedHeap<'boundPlace', PooledNode>('boundPlace', lowerFirst);
  private byDepth?: IndexedHeap<'depthPlace', PooledNode>;

  get waiting(): number {
    return this.byBound.items.length;
  }

  get inFlight(): number {
    return this.flights.size;
  }

  /** Waiting and in flight. */
  get openNodes(): PooledNode[] {
    return [...this.nodes.values()];
  }

  get bound(): number {
    return Math.min(this.settledBound, this.flightsByBound.top?.bound ?? Infinity);
  }

  /** The bound without what running tasks have reported. */
  get certifiedBound(): number {
    return this.flightsByBound.items.reduce(
      (least, { node }) => Math.min(least, node.bound),
      this.settledBound,
    );
  }

  private get settledBound(): number {
    return Math.min(this.closedBound, this.byBound.top?.bound ?? Infinity);
  }

  remainingWork(cutoff: number): number | undefined {
    const inFlight = this.flightsByBound.items.map(({ node }) => node);
    return this.workModel.remainingWork(cutoff, this.byBound.items, inFlight);
  }

  find(id: string): PooledNode | undefined {
    return this.nodes.get(id);
  }

  flightOf(id: string): Flight | undefined {
    return this.flights.get(id);
  }

  add(node: PooledNode): void {
    this.nodes.set(node.id, node);
    this.bytes += node.bytes;
    this.enqueue(node);
  }

  close(bound: number): void {
    this.closedBound = Math.min(this.closedBound, bound);
  }

  /** The node to search next. */
  peek(): PooledNode | undefined {
    return (this.byDepth ?? this.byBound).top;
  }

  launch(node: PooledNode, budget: number, nodeAllowance: number): void {
    this.dequeue(node);
    const flight = { node, budget, nodeAllowance, bound: node.bound, place: 0 };
    this.flights.set(node.id, flight);
    this.flightsByBound.add(flight);
    this.work += budget;
    this.pledgedWork += budget;
  }

  raise(flight: Flight, bound: number): void {
    if (!(bound > flight.bound)) return;
    this.flightsByBound.remove(flight);
    flight.bound = bound;
    this.flightsByBound.add(flight);
  }

  /** Puts a node in flight back among those that wait. */
  land(flight: Flight): void {
    this.flights.delete(flight.node.id);
    this.flightsByBound.remove(flight);
    this.work -= flight.budget;
    this.pledgedWork -= flight.budget;
    this.enqueue(flight.node);
  }

  /** Takes out a waiting node. The caller accounts for its subtree. */
  remove(node: PooledNode): void {
    this.dequeue(node);
    this.forget(node);
  }

  /** Closes the waiting nodes at or above the cutoff, and returns them. */
  prune(cutoff: number): PooledNode[] {
    const pruned = this.byBound.items.filter((node) => node.bound >= cutoff);
    if (pruned.length === 0) return pruned;
    for (const node of pruned) {
      this.close(node.bound);
      this.forget(node);
    }
    this.byBound.reset(this.byBound.items.filter((node) => node.bound < cutoff));
    this.byDepth?.reset([...this.byBound.items]);
    return pruned;
  }

  setDepthFirst(depthFirst: boolean): void {
    this.byDepth = depthFirst ? new IndexedHeap('depthPlace', deeperFirst) : undefined;
    this.byDepth?.reset([...this.byBound.items]);
  }

  private enqueue(node: PooledNode): void {
    this.byBound.add(node);
    this.byDepth?.add(node);
  }

  private dequeue(node: PooledNode): void {
    this.byBound.remove(node);
    this.byDepth?.remove(node);
  }

  private forget(node: PooledNode): void {
    this.nodes.delete(node.id);
    this.bytes -= node.bytes;
  }
}
