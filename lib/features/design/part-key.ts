import type { Part } from './part';

/** Equal for equal parts. It also names a node's handles and drop zones. */
export function partKey(part: Part): string {
  if (part.type === 'canvas') return part.type;
  return 'id' in part ? `${part.type} ${part.id}` : `${part.type} ${part.object} ${part.field}`;
}
