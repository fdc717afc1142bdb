import { deepEqual } from '@/lib/base/collections/equal';
import { groupBy, uniqueBy } from '@/lib/base/collections/group';
import { designersOf, type Engine } from '@/lib/editing/design/designer';
import { applyInOrder } from '@/lib/editing/design/key-order';
import { Kinds } from '@/lib/objects/kinds/kinds';
import type { Edit } from '@/lib/objects/manifests/edit';
import { readManifests } from '@/lib/objects/manifests/read';
import { objectsWrittenIn, withSpan } from '@/lib/objects/manifests/written';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { objectsOf } from '@/lib/objects/snapshot/snapshot';
import { followTargets } from './grants';
import { followSections } from './sections';
import { followHosts } from './tls-hosts';
import type { Unshared } from './unshared';

type FieldEdit = Extract<Edit, { object: Id }>;

const FOLLOWERS = [followHosts, followSections, followTargets];

/** Of two objects with one id the later counts. */
export function objectsIn(kinds: Kinds, text: string): Resource[] {
  const { changes } = readManifests(kinds, text, { file: 'draft', provenance: 'overlay' });
  const all = changes.flatMap((change) => (change.type === 'put' ? change.resource : []));
  return uniqueBy(all.reverse(), ({ id }) => id).reverse();
}

/** A form's edits, with what depends on them. That is told from each object before and after. */
export function editWithDependents(
  engine: Engine,
  text: string,
  edits: readonly Edit[],
  known: readonly Unshared[],
): string {
  const { kinds } = engine;
  const all = [
    ...FOLLOWERS,
    ...designersOf(engine).flatMap(({ dependents }) => dependents?.follow ?? []),
  ];
  const edited = applyInOrder(text, edits, objectsOf(kinds));
  const drafted = objectsIn(kinds, text);
  const inDraft = (id: Id) => drafted.find((each) => each.id === id);
  const unshared = known.flatMap(({ id, yaml = '' }) => inDraft(id) ?? objectsIn(kinds, yaml));
  const followers = objectsIn(kinds, edited).flatMap((after) => {
    const before = inDraft(after.id);
    if (!before || deepEqual(before.raw, after.raw)) return [];
    return all
      .flatMap((follow) => follow({ engine, before, after, drafted, unshared }))
      .filter((edit) => edit.type !== 'create');
  });
  const entering = followers.filter(({ object }) => !inDraft(object));
  return applyInOrder(byDocument(kinds, edited, followers), entering, objectsOf(kinds, unshared));
}

/** Dozens of routes may follow a key stroke, and an edit of the whole text reads all of it again. */
function byDocument(kinds: Kinds, text: string, edits: readonly FieldEdit[]): string {
  if (!edits.length) return text;
  const documents = groupBy(objectsWrittenIn(kinds, text), ({ span }) => String(span.offset));
  return [...documents.values()].reduceRight((result, objects) => {
    const span = objects[0]?.span;
    const own = edits.filter(({ object }) =>
      objects.some(({ resource }) => resource.id === object),
    );
    if (!span || !own.length) return result;
    return withSpan(result, span, applyInOrder(span.text, own, objectsOf(kinds)));
  }, text);
}
