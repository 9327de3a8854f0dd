/** Things to come, taken in order of time. Those at the same time keep the order in which they were added. */
export class Timeline<Item extends { atMs: number }> {
  private readonly soonestLast: Item[] = [];

  add(item: Item): void {
    let [low, high] = [0, this.soonestLast.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.soonestLast[middle]?.atMs ?? 0) > item.atMs) low = middle + 1;
      else high = middle;
    }
    this.soonestLast.splice(low, 0, item);
  }

  takeDue(byMs: number): Item | undefined {
    const next = this.soonestLast.at(-1);
    return next && next.atMs <= byMs ? this.soonestLast.pop() : undefined;
  }
}
