import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Added } from './route';

/** Sets some keys of the map at `field` and removes those given as undefined. Others stay. */
export function assign(resource: Resource, field: string, values: Record<string, unknown>): Edit[] {
  return Object.entries(values).flatMap(([key, value]): Edit[] => {
    const place = { object: resource.id, field: `${field}.${key}` };
    if (valueAt(resource.raw, parseField(place.field)) === value) return [];
    return [value === undefined ? { type: 'remove', ...place } : { type: 'set', ...place, value }];
  });
}

export function appended(resource: Resource, list: string, value: unknown): Added {
  const items = valueAt(resource.raw, parseField(list));
  return {
    edits: [{ type: 'append', object: resource.id, field: list, value }],
    field: `${list}[${Array.isArray(items) ? items.length : 0}]`,
  };
}
