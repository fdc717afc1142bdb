import { valueAt } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** Removes a field with the maps and lists that it leaves empty, but not the first `kept` levels. */
export function removal(
  { id, raw }: Pick<Resource, 'id' | 'raw'>,
  path: FieldPath,
  kept = 1,
): Edit[] {
  if (valueAt(raw, path) === undefined) return [];
  const isOnlyChild = (length: number) =>
    Object.keys(valueAt(raw, path.slice(0, length - 1)) ?? {}).length === 1;
  let { length } = path;
  // An empty item of a list still means something: a match of everything, a rule without backends.
  while (length > kept + 1 && isOnlyChild(length) && typeof path[length - 2] !== 'number') length--;
  return [{ type: 'remove', object: id, field: formatField(path.slice(0, length)) }];
}
