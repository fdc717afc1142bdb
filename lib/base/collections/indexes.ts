import { Buckets } from './buckets';

export interface Index<Item> {
  /** Unique. Indexes are told apart by name, since each server bundle has its own copy. */
  name: string;
  keys(item: Item): readonly string[];
  /** Only the items in these buckets of another index have keys, so the rest need no look. */
  within?: { index: Index<Item>; keys: readonly string[] };
}

/** The indexes over one version of a collection. Each is built when it is first asked for. */
export class Indexes<Item> {
  private readonly built = new Map<string, Buckets<Item>>();

  constructor(
    private readonly all: () => Iterable<Item>,
    private readonly derive?: (index: Index<Item>) => Buckets<Item>,
  ) {}

  of(index: Index<Item>): Buckets<Item> {
    let buckets = this.built.get(index.name);
    if (!buckets) {
      buckets = this.derive?.(index) ?? Buckets.of(this.candidates(index), index.keys);
      this.built.set(index.name, buckets);
    }
    return buckets;
  }

  private candidates({ within }: Index<Item>): Iterable<Item> {
    if (!within) return this.all();
    const buckets = this.of(within.index);
    return new Array<Item>().concat(...within.keys.map((key) => buckets.get(key)));
  }

  /** The version that replaces this one. It holds no reference back, so history can be freed. */
  next(all: () => Iterable<Item>, removed: readonly Item[], added: readonly Item[]): Indexes<Item> {
    const next = new Indexes(all);
    for (const [name, buckets] of this.built) next.built.set(name, buckets.with(removed, added));
    return next;
  }

  /** A version beside this one. What it builds is built here, for other branches to share. */
  branch(
    all: () => Iterable<Item>,
    removed: readonly Item[],
    added: readonly Item[],
  ): Indexes<Item> {
    return new Indexes(all, (index) => this.of(index).with(removed, added));
  }
}

/** Whether a new version replaces the old one, or is a what-if beside it. */
export type Succession = 'next' | 'branch';
