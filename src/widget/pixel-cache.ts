/**
 * The pixels that the page keeps in memory so that they need not be transferred again: images, and
 * the outputs that a kernel rendered. All widgets share one budget, and the least recently used
 * pixels are dropped first.
 */

export const PIXEL_CACHE_BYTES = 2 ** 30;

interface Kept {
  bytes: number;
  isPinned(): boolean;
  drop(): void;
}

export class ByteBudget {
  /** The least recently used comes first. */
  private readonly kept = new Set<Kept>();
  private bytes = 0;

  constructor(private readonly most: number) {}

  /** Makes room for `item` if it is new, and counts it as the most recently used. */
  use(item: Kept): void {
    this.forget(item);
    this.bytes += item.bytes;
    for (const other of this.kept) {
      if (this.bytes <= this.most) break;
      if (!other.isPinned()) other.drop();
    }
    this.kept.add(item);
  }

  forget(item: Kept): void {
    if (this.kept.delete(item)) this.bytes -= item.bytes;
  }
}

const PAGE_BUDGET = new ByteBudget(PIXEL_CACHE_BYTES);

/** One owner's share of the budget. The owner must empty it when the owner is disposed of. */
export class PixelCache<T> {
  /** The keys that are never dropped to make room. They still count against the budget. */
  pinned: readonly (string | undefined)[] = [];
  private readonly entries = new Map<string, Kept & { value: T }>();

  constructor(private readonly budget = PAGE_BUDGET) {}

  get(key: string): T | undefined {
    const entry = this.entries.get(key);
    if (entry) this.budget.use(entry);
    return entry?.value;
  }

  add(key: string, value: T, bytes: number): T {
    const isPinned = () => this.pinned.includes(key);
    const entry = { value, bytes, isPinned, drop: () => this.drop(key) };
    this.drop(key);
    this.entries.set(key, entry);
    this.budget.use(entry);
    return value;
  }

  keepOnly(isWanted: (key: string, value: T) => boolean): void {
    for (const [key, { value }] of this.entries) if (!isWanted(key, value)) this.drop(key);
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (entry) this.budget.forget(entry);
    this.entries.delete(key);
  }
}
