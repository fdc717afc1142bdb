/** Routes name a listener by its name or port, and policies a rule by its name. */
import { pathsLike, textAt, valueAt } from '@/lib/base/data';
import { referencesTo } from '@/lib/editing/design/references';
import { type Revision, set } from '@/lib/editing/design/revision';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';

export interface Section {
  name: string;
  port: unknown;
  protocol: string;
}

export function sectionsOf({ raw }: Resource): Section[] {
  return [...pathsLike(raw, 'spec.listeners.#'), ...pathsLike(raw, 'spec.rules.#')].map((path) => ({
    name: textAt(raw, [...path, 'name']),
    port: valueAt(raw, [...path, 'port']),
    protocol: textAt(raw, [...path, 'protocol']),
  }));
}

export function followSections({ engine, before, after, drafted }: Revision): Edit[] {
  const [old, now] = [sectionsOf(before), sectionsOf(after)];
  if (old.length !== now.length) return [];
  return referencesTo(engine, drafted, after.id).flatMap(({ from: { id, raw }, path }) => {
    const name = textAt(raw, [...path, 'sectionName']);
    const port = valueAt(raw, [...path, 'port']);
    const isMeant = (each: Section) =>
      (!name || each.name === name) && (port === undefined || each.port === port);
    const successor = now[old.findIndex(isMeant)];
    if (!successor || now.some(isMeant)) return [];
    const isNameFree = successor.name && !old.some((each) => each.name === successor.name);
    const hasMoved = port !== undefined && successor.port !== port;
    return [
      ...(name && isNameFree ? [set(id, [...path, 'sectionName'], successor.name)] : []),
      ...(hasMoved && typeof successor.port === 'number'
        ? [set(id, [...path, 'port'], successor.port)]
        : []),
    ];
  });
}
