import { MAX_ALIAS_EXPANSION, MAX_DEPTH } from './limits';

const NODE_SIZE = 8;

/** Aliases are cheap to parse and dear to follow. One guard keeps count for a whole input. */
export function aliasGuard(): (data: unknown, text: string) => boolean {
  let allowance = MAX_ALIAS_EXPANSION;
  return (data, text) => {
    if (!text.includes('&') || !text.includes('*')) return true;
    const added = expandedSize(data, new Map(), 0) - text.length * NODE_SIZE;
    if (added > allowance) return false;
    allowance -= Math.max(added, 0);
    return true;
  };
}

/** Infinite for an alias that contains itself. */
function expandedSize(value: unknown, known: Map<object, number>, depth: number): number {
  if (typeof value === 'string') return NODE_SIZE + value.length;
  if (typeof value !== 'object' || value === null) return NODE_SIZE;
  if (depth > MAX_DEPTH) return Infinity;
  let size = known.get(value);
  if (size !== undefined) return size;
  known.set(value, Infinity);
  size = NODE_SIZE;
  for (const [key, item] of Object.entries(value))
    size += key.length + expandedSize(item, known, depth + 1);
  known.set(value, size);
  return size;
}
