import { faultsOn } from '@/lib/analysis/findings/checked-faults';
import { fieldAt } from '@/lib/base/data';
import { designersOf } from '@/lib/editing/design/designer';
import { isNew, type Workspace } from '@/lib/editing/design/workspace';
import type { Fault, Remedy } from '@/lib/model/fault';
import { faultsIn } from '@/lib/model/fragment';
import { hostsOf } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { hasPartialObject } from '@/lib/objects/manifests/partial';
import { yamlOf } from '@/lib/objects/manifests/yaml-of';
import { type Id, idOf, label, parseId } from '@/lib/objects/snapshot/id';
import { placeKey, strandedFaults } from './dependents/stranded';
import { hostFaults } from './dependents/tls-hosts';

export function faultsOf(model: Model, id: Id): Fault[] {
  const fragment = model.fragmentOf(id);
  return fragment ? faultsIn(fragment) : [];
}

export function attachmentFaultsOf(model: Model, id: Id): Fault[] {
  return faultsOf(model, id).filter(
    ({ stage, severity }) => stage === 'attachment' && severity !== 'info',
  );
}

/** What is wrong in the draft's objects, and what they do to others. Refusals are told apart. */
export function faultsOfDraft(workspace: Workspace): Fault[] {
  const { base, model, drafted, deleted } = workspace;
  const ids = new Set([...drafted.map(({ id }) => id), ...deleted]);
  if (!ids.size) return [];
  const isRefused = (id: Id) => Boolean(model.snapshot.get(id)?.refusals.length);
  // Every route has a part in its Gateway, and their old faults are not this draft's business.
  const isOwn = ({ origin, affects = [], related = [] }: Fault) =>
    ids.has(origin.object) ||
    affects.some((id) => ids.has(id)) ||
    related.some((id) => ids.has(id) && model.rulesOf(id).length > 0);
  const hosts = drafted.flatMap((each) =>
    hostFaults(base.cluster, each, base.snapshot.get(each.id)),
  );
  // A check sees the same only where it can read the Secret, and does not know the earlier host.
  const isAmongHosts = ({ code, rule }: Fault) =>
    hosts.some(
      ({ host = '', ...each }) =>
        each.code === code &&
        each.origin.object === rule?.route &&
        hostsOf(rule.match).includes(host),
    );
  const own = faultsOn(model, ids).filter((fault) => isOwn(fault) && !isAmongHosts(fault));
  const told = new Set(own.map(placeKey));
  return [
    ...own,
    ...strandedFaults(workspace).filter((fault) => !told.has(placeKey(fault))),
    ...hosts,
    ...drafted.flatMap((each) =>
      designersOf(base).flatMap(({ dependents }) => dependents?.faults(workspace, each) ?? []),
    ),
  ].filter((fault) => fault.severity !== 'info' && !isRefused(fault.origin.object));
}

/** Not those that would copy an object into the draft of which only a part was read. */
export function remediesOf(model: Model, fault: Fault): Remedy[] {
  const isPartial = (edit: Edit) => {
    const resource = model.snapshot.get(objectOf(edit));
    return resource !== undefined && hasPartialObject(yamlOf(resource));
  };
  return (fault.remedies?.(model.cluster) ?? []).filter(({ edits }) => !edits.some(isPartial));
}

function objectOf(edit: Edit): Id {
  if (edit.type !== 'create') return edit.object;
  const part = (field: string) => String(fieldAt(edit.manifest, field) ?? '');
  return idOf(part('kind'), part('metadata.namespace'), part('metadata.name'));
}

export function isGrant({ edits }: Remedy): boolean {
  return edits.every((edit) => parseId(objectOf(edit)).kind === 'ReferenceGrant');
}

/** Who else must agree to a remedy: a sentence, where it changes somebody else's front door. */
export function consentFor(workspace: Workspace, fault: Fault, remedy: Remedy): string | undefined {
  const others = remedy.edits
    .map(objectOf)
    .filter((id) => id !== fault.origin.object && !isNew(workspace, id));
  const owned = others.find((id) => /^(Gateway|ListenerSet|Namespace)\//.test(id));
  return owned && `The owner of ${label(owned)} must make this change.`;
}
