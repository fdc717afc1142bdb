import { type FieldPath, formatField } from '@/lib/base/field';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Engine } from './designer';

/** One object before and after an edit, with all that may follow it. */
export interface Revision {
  engine: Engine;
  before: Resource;
  after: Resource;
  /** The draft's objects before the edit. */
  drafted: readonly Resource[];
  /** The filter objects and grants that may change with their one user, in the draft or not. */
  unshared: readonly Resource[];
}

/** The old and new form of each value that an edit replaced. */
export function replacements(
  before: readonly string[],
  after: readonly string[],
): [from: string, to: string][] {
  const isAligned = before.length === after.length;
  const gone = isAligned ? before : before.filter((each) => !after.includes(each));
  const fresh = isAligned ? after : after.filter((each) => !before.includes(each));
  return gone.flatMap((from, index) => {
    const to = fresh[index];
    return from && to && from !== to ? [[from, to]] : [];
  });
}

export function set(object: Id, path: FieldPath, value: unknown): Edit {
  return { type: 'set', object, field: formatField(path), value };
}
