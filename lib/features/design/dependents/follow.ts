import { deepEqual } from '@/lib/base/collections/equal';
import { groupBy, uniqueBy } from '@/lib/base/collections/group';
import type { Edit } from '@/lib/objects/manifests/edit';
import { readManifests } from '@/lib/objects/manifests/read';
import { objectsWrittenIn, withSpan } from '@/lib/objects/manifests/written';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { applyInOrder } from '../key-order';
import { followTargets } from './grants';
import { followSections } from './sections';
import type { Unshared } from './sharing';
import { followPrefixes } from './strip-prefix';
import { followHosts } from './tls-hosts';

type FieldEdit = Extract<Edit, { object: Id }>;

const FOLLOWERS = [followHosts, followPrefixes, followSections, followTargets];

/** Of two objects with one id the later counts. */
export function objectsIn(text: string): Resource[] {
  const { changes } = readManifests(text, { file: 'draft', provenance: 'overlay' });
  const all = changes.flatMap((change) => (change.type === 'put' ? change.resource : []));
  return uniqueBy(all.reverse(), ({ id }) => id).reverse();
}

/** A form's edits, with what depends on them. That is told from each object before and after. */
export function editWithDependents(
  text: string,
  edits: readonly Edit[],
  known: readonly Unshared[],
): string {
  const edited = applyInOrder(text, edits, () => undefined);
  const drafted = objectsIn(text);
  const inDraft = (id: Id) => drafted.find((each) => each.id === id);
  const unshared = known.flatMap(({ id, yaml = '' }) => inDraft(id) ?? objectsIn(yaml));
  const followers = objectsIn(edited).flatMap((after) => {
    const before = inDraft(after.id);
    if (!before || deepEqual(before.raw, after.raw)) return [];
    return FOLLOWERS.flatMap((follow) => follow({ before, after, drafted, unshared })).filter(
      (edit) => edit.type !== 'create',
    );
  });
  const entering = followers.filter(({ object }) => !inDraft(object));
  return applyInOrder(byDocument(edited, followers), entering, (id) =>
    unshared.find((each) => each.id === id),
  );
}

/** Dozens of routes may follow a key stroke, and an edit of the whole text reads all of it again. */
function byDocument(text: string, edits: readonly FieldEdit[]): string {
  if (!edits.length) return text;
  const documents = groupBy(objectsWrittenIn(text), ({ span }) => String(span.offset));
  return [...documents.values()].reduceRight((result, objects) => {
    const span = objects[0]?.span;
    const own = edits.filter(({ object }) =>
      objects.some(({ resource }) => resource.id === object),
    );
    if (!span || !own.length) return result;
    return withSpan(
      result,
      span,
      applyInOrder(span.text, own, () => undefined),
    );
  }, text);
}
