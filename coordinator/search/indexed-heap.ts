/** A binary heap that can remove any item, since each item notes its own position in the field `place`. */
export class IndexedHeap<Place extends string, Item extends Record<Place, number>> {
  private heap: Item[] = [];

  constructor(
    private readonly place: Place,
    private readonly precedes: (first: Item, second: Item) => boolean,
  ) {}

  /** In no useful order. */
  get items(): readonly Item[] {
    return this.heap;
  }

  get top(): Item | undefined {
    return this.heap[0];
  }

  add(item: Item): void {
    this.siftUp(item, this.heap.length);
  }

  remove(item: Item): void {
    const last = this.heap.pop() as Item;
    if (last === item) return;
    this.siftUp(last, item[this.place]);
    this.siftDown(last, last[this.place]);
  }

  /** Takes the array over as the whole content, in linear time. */
  reset(items: Item[]): void {
    this.heap = items;
    for (let index = items.length - 1; index >= 0; index--) this.siftDown(items[index], index);
  }

  private siftUp(item: Item, index: number): void {
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!this.precedes(item, this.heap[parent])) break;
      this.put(this.heap[parent], index);
      index = parent;
    }
    this.put(item, index);
  }

  private siftDown(item: Item, index: number): void {
    const { heap } = this;
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], item)) break;
      this.put(heap[child], index);
      index = child;
    }
    this.put(item, index);
  }

  private put(item: Item, index: number): void {
    this.heap[index] = item;
    (item as Record<Place, number>)[this.place] = index;
  }
}
