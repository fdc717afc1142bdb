import { isMapping } from '@/lib/base/data';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import { type Reference, referencesOf, referencesTo } from '@/lib/editing/design/references';
import { isNew, type Workspace } from '@/lib/editing/design/workspace';
import type { Edit } from '@/lib/objects/manifests/edit';
import { type Id, idOf, label, parseId } from '@/lib/objects/snapshot/id';

/** Gives an object another name or namespace. References from it and to it keep their meaning. */
export function rename(
  workspace: Workspace,
  object: Id,
  to: { namespace: string; name: string },
): Plan {
  const { model, drafted } = workspace;
  if (!isNew(workspace, object))
    refuse(`${label(object)} exists already, and Kubernetes can't rename it.`);
  const resource = model.snapshot.get(object) ?? refuse(`${label(object)} is not in the draft.`);
  if (
    !/^[a-z0-9][-a-z0-9.]*$/.test(to.name) ||
    (resource.namespace && !/^[-a-z0-9]+$/.test(to.namespace))
  ) {
    refuse('A name or namespace takes lower-case letters, digits and "-".');
  }
  const id = idOf(resource.kind, to.namespace, to.name);
  if (id !== object && model.snapshot.get(id)) refuse(`${label(id)} already exists.`);

  const pointing = ({ from, crosses, repoint }: Reference, own: string, at: typeof to) => {
    if (own !== at.namespace && !crosses) {
      refuse(`${label(from.id)} can refer to ${at.name} only within one namespace.`);
    }
    return repoint(at, own);
  };
  const inbound = referencesTo(workspace.base, drafted, object).flatMap((reference) =>
    pointing(reference, reference.from.namespace, to),
  );
  const outbound: Edit[] =
    to.namespace === resource.namespace
      ? []
      : referencesOf(workspace.base, resource).flatMap((reference) =>
          pointing(reference, to.namespace, parseId(reference.target)),
        );
  // In one edit, since the object has another id after it.
  const { metadata } = resource.raw;
  const value = {
    ...(isMapping(metadata) && metadata),
    name: to.name,
    namespace: to.namespace || undefined,
  };
  const identity: Edit = { type: 'set', object, field: 'metadata', value };
  return {
    title: `Rename to ${label(id)}`,
    done: `Renamed it to ${label(id)}`,
    edits: [...inbound, ...outbound, identity],
    select: { object: id, field: '' },
  };
}
