import { isInside } from '@/lib/base/field';
import type { Id } from '@/lib/objects/snapshot/id';

/** Where a fact is written. `locate` turns it into a file and a line. */
export interface Origin {
  object: Id;
  /** Such as `spec.rules[0].backendRefs[1].port`. */
  field: string;
}

/** A field inside another: `inside(origin, 'port')`, `inside(origin, 'matches', 0)`. */
export function inside(origin: Origin, key: string, position?: number): Origin {
  const field = origin.field ? `${origin.field}.${key}` : key;
  return { object: origin.object, field: position === undefined ? field : `${field}[${position}]` };
}

/** Whether a field is another, or inside it. */
export function isWithin({ object, field }: Origin, outer: Origin): boolean {
  return object === outer.object && (field === outer.field || isInside(field, outer.field));
}
