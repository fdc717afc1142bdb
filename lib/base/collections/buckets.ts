import { groupBy } from './group';
import { LayeredMap } from './layered-map';

const NONE: readonly never[] = [];
/** Up to this many items, the native `indexOf` and `splice` beat a filter many times over. */
const FEW = 16;

/**
 * An immutable index from keys to the items that have them. A bucket keeps its identity until one
 * of its items changes, so work on a bucket can be cached by the bucket.
 */
export class Buckets<Item> {
  private constructor(
    readonly keysOf: (item: Item) => readonly string[],
    private readonly map: LayeredMap<readonly Item[]>,
  ) {}

  static of<Item>(items: Iterable<Item>, keysOf: (item: Item) => readonly string[]): Buckets<Item> {
    return new Buckets(keysOf, new LayeredMap<readonly Item[]>(groupBy(items, keysOf)));
  }

  get(key: string): readonly Item[] {
    return this.map.get(key) ?? NONE;
  }

  entries(): Iterable<[string, readonly Item[]]> {
    return this.map.entries();
  }

  with(removed: readonly Item[], added: readonly Item[]): Buckets<Item> {
    const leaving = groupBy(removed, this.keysOf);
    const arriving = groupBy(added, this.keysOf);
    const changes = new Map<string, readonly Item[] | undefined>();
    for (const key of new Set([...leaving.keys(), ...arriving.keys()])) {
      const bucket = without(this.get(key), leaving.get(key) ?? []);
      for (const item of arriving.get(key) ?? []) bucket.push(item);
      changes.set(key, bucket.length ? bucket : undefined);
    }
    return changes.size ? new Buckets(this.keysOf, this.map.with(changes)) : this;
  }
}

function without<Item>(items: readonly Item[], gone: readonly Item[]): Item[] {
  if (gone.length > FEW) {
    const leaving = new Set(gone);
    return items.filter((item) => !leaving.has(item));
  }
  const kept = items.slice();
  for (const item of gone) {
    const position = kept.indexOf(item);
    if (position >= 0) kept.splice(position, 1);
  }
  return kept;
}
