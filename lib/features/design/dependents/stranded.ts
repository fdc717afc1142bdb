/** What a draft does to routes that are not in it, and so can't follow it. */
import { faultsOn } from '@/lib/analysis/findings/checked-faults';
import { deepEqual } from '@/lib/base/collections/equal';
import { unique } from '@/lib/base/collections/group';
import { textAt } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { counted, listed } from '@/lib/base/text/sentence';
import { referencesTo } from '@/lib/editing/design/references';
import { replacements, set } from '@/lib/editing/design/revision';
import type { Workspace } from '@/lib/editing/design/workspace';
import type { Fault } from '@/lib/model/fault';
import { faultsIn } from '@/lib/model/fragment';
import type { Model } from '@/lib/model/model';
import { type Id, label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { sectionsOf } from './sections';

/** For each listener or object that changes. */
const MAX_DEPENDENTS = 500;

/** Each is copied into the draft, which is read again at every key stroke. */
const MAX_MOVED = 50;

/** The objects of the source that rely on something which the draft changes or deletes. */
export function dependentsOf({ base, drafted, deleted }: Workspace, model: Model): Id[] {
  // An object that is invalid for a key stroke has its own problem, and takes nothing from anyone.
  const valid = drafted.filter(({ refusals }) => !refusals.length);
  const changed = new Set([...valid.map(({ id }) => id), ...deleted]);
  const listeners = base.listeners();
  const ruleLists = [
    ...[...changed].map((id) => base.rulesUsing(id)),
    ...listeners
      .filter(({ door, origin }) => changed.has(door) || changed.has(origin.object))
      .filter((listener) => !deepEqual(listener, model.listener(listener.id)))
      .map(({ id }) => base.rulesOn(id)),
  ];
  return unique([
    ...listeners.filter(({ uses }) => uses?.some((id) => changed.has(id))).map(({ door }) => door),
    ...ruleLists.flatMap((rules) => rules.slice(0, MAX_DEPENDENTS).map(({ route }) => route)),
  ]);
}

/** Without the message, which may name what the draft changes. */
export function placeKey({ code, origin }: Pick<Fault, 'code' | 'origin'>): string {
  return `${code} ${origin.object} ${origin.field}`;
}

/** The faults that they have with the draft, and not without it. */
export function strandedFaults(workspace: Workspace): Fault[] {
  const { base, model, drafted } = workspace;
  const keysIn = (source: Model, id: Id) => {
    const fragment = source.fragmentOf(id);
    return fragment ? faultsIn(fragment).map(placeKey) : [];
  };
  const dependents = dependentsOf(workspace, model);
  const known = new Set(dependents.flatMap((id) => keysIn(base, id)));
  const fresh = new Set(
    dependents.flatMap((id) => keysIn(model, id)).filter((key) => !known.has(key)),
  );

  const renames = drafted.flatMap((resource) => renameFaults(workspace, resource));
  const told = new Set(renames.flatMap(({ affects = [] }) => affects));
  const others = faultsOn(model, dependents).filter(
    (fault) =>
      fresh.has(placeKey(fault)) &&
      !(fault.code === 'listener-not-found' && told.has(fault.origin.object)),
  );
  return [...renames, ...others];
}

/** One problem for all the routes that name a listener by its old name. */
function renameFaults({ base, drafted, deleted }: Workspace, parent: Resource): Fault[] {
  const original = base.snapshot.get(parent.id);
  if (!original || parent.refusals.length) return [];
  const [old, now] = [sectionsOf(original), sectionsOf(parent)];
  const [oldNames, names] = [old.map(({ name }) => name), now.map(({ name }) => name)];
  const inDraft = new Set([...drafted.map(({ id }) => id), ...deleted]);

  return replacements(oldNames, names).flatMap(([from, to]): Fault | [] => {
    const position = names.indexOf(to);
    const isRenamed =
      !names.includes(from) &&
      !oldNames.includes(to) &&
      old[oldNames.indexOf(from)]?.protocol === now[position]?.protocol;
    if (!isRenamed) return [];
    const attached = base
      .listeners()
      .filter(({ name, origin }) => name === from && origin.object === parent.id)
      .flatMap(({ id }) => base.rulesOn(id).map(({ route }) => route));
    const live = unique(attached)
      .filter((id) => !inDraft.has(id))
      .sort()
      .flatMap((id) => base.snapshot.get(id) ?? []);
    const references = referencesTo(base, live, parent.id).filter(
      (each) => textAt(each.from.raw, [...each.path, 'sectionName']) === from,
    );
    const routes = unique(references.map((each) => each.from.id));
    if (!routes.length) return [];

    const moved = routes.slice(0, MAX_MOVED);
    const name = ['spec', 'listeners', position, 'name'];
    return {
      code: 'listener-renamed',
      stage: 'attachment',
      severity: 'error',
      origin: { object: parent.id, field: formatField(name) },
      affects: routes,
      message: `Renaming listener ${from} to ${to} cuts off ${counted(routes.length, 'route')} outside the draft: ${listed(routes.map(label), 'and', 4)}.`,
      remedies: () => [
        {
          title: `Move ${counted(moved.length, 'route')} to listener ${to}`,
          edits: references
            .filter((each) => moved.includes(each.from.id))
            .map((each) => set(each.from.id, [...each.path, 'sectionName'], to)),
        },
        {
          title: `Keep the name ${from}`,
          edits: [
            set(parent.id, name, from),
            ...referencesTo(base, drafted, parent.id)
              .filter((each) => textAt(each.from.raw, [...each.path, 'sectionName']) === to)
              .map((each) => set(each.from.id, [...each.path, 'sectionName'], from)),
          ],
        },
      ],
    };
  });
}

declare module '@/lib/model/fault' {
  interface Codes {
    'listener-renamed': true;
  }
}
