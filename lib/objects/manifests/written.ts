import type { FieldPath } from '@/lib/base/field';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { aliasGuard } from './aliases';
import { documentsIn, type Span } from './documents';
import { parseObjects } from './objects';
import { resourceFrom } from './resource-from';

/** Where an object stands in a text of many documents. */
export interface Written {
  resource: Resource;
  span: Span;
  /** The whole document's data, and the object's place in it: empty unless it is a List's item. */
  data: unknown;
  path: FieldPath;
}

/** Documents that can't be read are skipped, as `readManifests` reports them. */
export function objectsWrittenIn(kinds: Kinds, text: string): Written[] {
  const withinAliasLimit = aliasGuard();
  return [...documentsIn(text)].flatMap((span) => {
    try {
      const { data, objects } = parseObjects(span);
      if (!withinAliasLimit(data, span.text)) return [];
      return objects().flatMap(({ data: object, path }) => {
        const resource = resourceFrom(kinds, object, 'overlay');
        return resource ? [{ resource, span, data, path }] : [];
      });
    } catch {
      return [];
    }
  });
}

/** Of two twins, the older one's id carries its group. */
export function hasId({ id, kind, group, namespace, name }: Resource, wanted: Id): boolean {
  return id === wanted || idOf(`${kind}.${group}`, namespace, name) === wanted;
}

export function withSpan(text: string, span: Span, replacement: string): string {
  return text.slice(0, span.offset) + replacement + text.slice(span.offset + span.text.length);
}
