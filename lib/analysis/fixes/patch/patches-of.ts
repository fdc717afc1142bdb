import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, valueAt } from '@/lib/base/data';
import { type Difference, differences } from '@/lib/objects/manifests/differences';
import { maskData } from '@/lib/objects/manifests/mask-data';
import type { Patch, Step } from '@/lib/objects/manifests/patch';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { twinId } from '@/lib/objects/snapshot/twins';
import { type Attempt, changedIds } from '../attempt';
import { identityOf, testsFor } from './preconditions';
import { countAlike, withStep, writtenData } from './step';

/** Others write here too, and kubectl's last-applied annotation is never held. */
const SHARED_MAPS = ['metadata.annotations', 'metadata.labels'];

/** An attempt as changes to single fields. `own` is the object that it is for. */
export function patchesOf(snapshot: Snapshot, attempt: Attempt, own: Id): Patch[] {
  const held = (id: Id, group = '') => snapshot.get(twinId(id, group)) ?? snapshot.get(id);
  const changed = changedIds(attempt);
  const renamed = attempt.edits
    .flatMap((edit) => ('field' in edit && snapshot.get(edit.object)) || [])
    .find(({ id }) => !changed.includes(id));
  return attempt.changes.flatMap((change): Patch | [] => {
    if (change.type === 'delete')
      return { type: 'delete', object: held(change.id, change.group)?.id ?? change.id };
    const { id, group, kind, raw } = change.resource;
    const old = held(id, group) ?? (renamed?.kind === kind ? renamed : undefined);
    if (!old) return { type: 'create', object: id, manifest: raw, serves: snapshot.get(own)?.id };
    const steps = stepsBetween(old, raw);
    return steps.length ? { type: 'edit', object: old.id, steps } : [];
  });
}

function stepsBetween(old: Resource, wanted: unknown): Step[] {
  const shown = maskData(wanted);
  const steps: Step[] = [];
  let [written, held]: unknown[] = [writtenData(old), old.raw];
  for (const difference of differences(written, wanted)) {
    for (const part of keyByKey(difference, written, held)) {
      const { type, path } = part;
      const real = valueAt(wanted, path);
      const isKey = typeof path.at(-1) === 'string';
      if (isKey && type !== 'remove' && deepEqual(valueAt(held, path), real)) continue;
      const masked = maskData(held);
      const step = stepFor(part, masked, shown);
      steps.push({ ...step, tests: testsFor(masked, step) });
      [written, held] = [written, held].map((data) => withStep(data, { ...step, value: real }));
    }
  }
  return steps;
}

function stepFor({ type, path }: Difference, before: unknown, after: unknown): Omit<Step, 'tests'> {
  const value = valueAt(after, path);
  if (type === 'replace' || typeof path.at(-1) === 'string')
    return type === 'remove' ? { type, path } : { type: 'set', path, value };
  const counted = (step: Omit<Step, 'tests'>) => ({ ...step, alike: countAlike(before, step) });
  if (type === 'insert') {
    const isLast = valueAt(before, path) === undefined;
    return counted(
      isLast ? { type: 'append', path: path.slice(0, -1), value } : { type, path, value },
    );
  }
  const removal = counted({ type, path, value: identityOf(before, path) });
  // Where another entry takes over what named this one, only the list's length shows that it went.
  return countAlike(after, removal) < removal.alike ? removal : counted({ type, path, value: {} });
}

/** A map that the object has is changed by its keys, since it may have more than are held here. */
function keyByKey(difference: Difference, written: unknown, raw: unknown): Difference[] {
  const { path } = difference;
  const isShared = SHARED_MAPS.includes(path.join('.'));
  const after = difference.type === 'remove' ? isShared && {} : difference.value;
  const isNewEntry = difference.type === 'insert' && typeof path.at(-1) === 'number';
  if (isNewEntry || !isMapping(after) || !isMapping(valueAt(raw, path))) return [difference];
  const before = valueAt(written, path);
  const gone = Object.keys(isMapping(before) ? before : {}).filter((key) => !(key in after));
  return [
    ...Object.entries(after).map(([key, value]): Difference => ({
      type: 'insert',
      path: [...path, key],
      value,
    })),
    ...gone.map((key): Difference => ({ type: 'remove', path: [...path, key] })),
  ];
}
