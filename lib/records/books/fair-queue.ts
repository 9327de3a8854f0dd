/** Takes from its callers in turn, so that one with thousands waiting cannot push back one with a few. */
export class FairQueue<Item extends { caller: string }> {
  private readonly byCaller = new Map<string, Item[]>();

  get isEmpty(): boolean {
    return this.byCaller.size === 0;
  }

  add(item: Item): void {
    const waiting = this.byCaller.get(item.caller);
    if (waiting) waiting.push(item);
    else this.byCaller.set(item.caller, [item]);
  }

  /** Each caller's items keep their order of arrival. */
  take(most: number): Item[] {
    const taken: Item[] = [];
    const share = Math.ceil(most / this.byCaller.size);
    // A caller that is put back goes to the end, and this loop comes round to it again.
    for (const [caller, waiting] of this.byCaller) {
      if (taken.length === most) break;
      taken.push(...waiting.splice(0, Math.min(share, most - taken.length)));
      this.byCaller.delete(caller);
      if (waiting.length > 0) this.byCaller.set(caller, waiting);
    }
    return taken;
  }
}
