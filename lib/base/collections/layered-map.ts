/** Past this many changes, copying them for each new version costs more than folding them in. */
const FOLD_AT = 2048;

/** An immutable map whose next version costs only as much as what changed. */
export class LayeredMap<Value extends NonNullable<unknown>> {
  constructor(
    private base: ReadonlyMap<string, Value> = new Map(),
    private top: ReadonlyMap<string, Value | undefined> = new Map(),
  ) {}

  get(key: string): Value | undefined {
    return this.top.size && this.top.has(key) ? this.top.get(key) : this.base.get(key);
  }

  /** The next version. A value of undefined deletes its key. */
  with(changes: ReadonlyMap<string, Value | undefined>): LayeredMap<Value> {
    if (!changes.size) return this;
    if (changes.size > FOLD_AT) return new LayeredMap(folded(this.base, this.top, changes));
    if (this.top.size > FOLD_AT) {
      this.base = folded(this.base, this.top);
      this.top = new Map();
    }
    const top = new Map(this.top);
    for (const [key, value] of changes) top.set(key, value);
    return new LayeredMap(this.base, top);
  }

  entries(): Iterable<[string, Value]> {
    return this.top.size ? this.layered() : this.base.entries();
  }

  values(): Iterable<Value> {
    return this.top.size ? Array.from(this.layered(), ([, value]) => value) : this.base.values();
  }

  private *layered(): Generator<[string, Value]> {
    const { base, top } = this;
    for (const entry of base) if (!top.has(entry[0])) yield entry;
    for (const [key, value] of top) if (value !== undefined) yield [key, value];
  }
}

/** A closure made here holds only the map. One made by a caller would keep its earlier versions alive. */
export function valuesOf<Value extends object>(map: LayeredMap<Value>): () => Iterable<Value> {
  return () => map.values();
}

function folded<Value>(
  base: ReadonlyMap<string, Value>,
  ...layers: ReadonlyMap<string, Value | undefined>[]
): Map<string, Value> {
  const all = new Map(base);
  for (const layer of layers) {
    for (const [key, value] of layer) {
      if (value === undefined) all.delete(key);
      else all.set(key, value);
    }
  }
  return all;
}
