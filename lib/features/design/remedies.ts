import type { Flaw } from '@/lib/analysis/findings/flaw';
import { flawsOn } from '@/lib/analysis/findings/flaws';
import type { Fault, Remedy } from '@/lib/model/fault';
import { faultsIn } from '@/lib/model/fragment';
import { hostsOf } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { hasPartialObject } from '@/lib/objects/manifests/partial';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { yamlOf } from '@/lib/objects/manifests/yaml-of';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { placeKey, strandedFlaws } from './dependents/stranded';
import { prefixFlaws } from './dependents/strip-prefix-flaws';
import { hostFlaws } from './dependents/tls-hosts';
import { isNew, type Workspace } from './workspace';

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
export function flawsOfDraft(workspace: Workspace): Flaw[] {
  const { base, model, drafted, deleted } = workspace;
  const ids = new Set([...drafted.map(({ id }) => id), ...deleted]);
  if (!ids.size) return [];
  const isRefused = (id: Id) => Boolean(model.snapshot.get(id)?.refusals.length);
  // Every route has a part in its Gateway, and their old faults are not this draft's business.
  const isOwn = ({ origin, affects = [], related = [] }: Flaw) =>
    ids.has(origin.object) ||
    affects.some((id) => ids.has(id)) ||
    related.some((id) => ids.has(id) && model.rulesOf(id).length > 0);
  const hosts = drafted.flatMap((each) => hostFlaws(each, base.snapshot.get(each.id)));
  // A check sees the same only where it can read the Secret, and does not know the earlier host.
  const isAmongHosts = ({ code, rule }: Flaw) =>
    hosts.some(
      ({ host = '', ...each }) =>
        each.code === code &&
        each.origin.object === rule?.route &&
        hostsOf(rule.match).includes(host),
    );
  const own = flawsOn(model, ids).filter((flaw) => isOwn(flaw) && !isAmongHosts(flaw));
  const told = new Set(own.map(placeKey));
  return [
    ...own,
    ...strandedFlaws(workspace).filter((flaw) => !told.has(placeKey(flaw))),
    ...hosts,
    ...drafted.flatMap((each) => prefixFlaws(workspace, each)),
  ].filter((flaw) => flaw.severity !== 'info' && !isRefused(flaw.origin.object));
}

/** Not those that would copy an object into the draft of which only a part was read. */
export function remediesOf(model: Model, fault: Flaw): Remedy[] {
  const isPartial = (edit: Edit) => {
    const resource = model.snapshot.get(objectOf(edit));
    return resource !== undefined && hasPartialObject(yamlOf(resource));
  };
  return (fault.remedies?.(model.cluster) ?? []).filter(({ edits }) => !edits.some(isPartial));
}

function objectOf(edit: Edit): Id {
  return edit.type === 'create' ? (resourceFrom(edit.manifest, 'overlay')?.id ?? '') : edit.object;
}

export function isGrant({ edits }: Remedy): boolean {
  return edits.every((edit) => parseId(objectOf(edit)).kind === 'ReferenceGrant');
}

/** Who else must agree to a remedy: a sentence, where it changes somebody else's front door. */
export function consentFor(workspace: Workspace, fault: Flaw, remedy: Remedy): string | undefined {
  const others = remedy.edits
    .map(objectOf)
    .filter((id) => id !== fault.origin.object && !isNew(workspace, id));
  const owned = others.find((id) => /^(Gateway|ListenerSet|Namespace)\//.test(id));
  return owned && `The owner of ${label(owned)} must make this change.`;
}
