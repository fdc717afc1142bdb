import { unique } from '@/lib/base/collections/group';
import { type Mapping, valueAt } from '@/lib/base/data';
import { listed } from '@/lib/base/text/sentence';
import type { Model } from '@/lib/model/model';
import { conditionsOf, isVerdictType } from '@/lib/model/reported-status';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { idOf, label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Report, WriteOutcome } from './plan';

/** How far an object has come since it was written. `live` is what the cluster holds now. */
export function reportOn(model: Model, action: WriteOutcome['action'], live?: Mapping): Report {
  const resource = live && resourceFrom(model.snapshot.kinds, live, 'cluster');
  if (action === 'delete') {
    if (!resource) return { state: 'accepted', message: 'It is gone.' };
    return valueAt(live, ['metadata', 'deletionTimestamp'])
      ? { state: 'waiting', message: 'Waiting for its finalizers.' }
      : { state: 'rejected', message: 'Somebody has created it again.' };
  }
  if (!resource) return { state: 'rejected', message: 'Somebody has deleted it since.' };
  if (resource.kind === 'Ingress') return addressReport(resource);
  if (model.snapshot.kinds.get(resource.kind)?.hasNoStatus) {
    return { state: 'silent', message: `No controller reports on the kind ${resource.kind}.` };
  }
  return conditionsReport(model, resource);
}

function addressReport({ raw }: Resource): Report {
  const addresses = listAt(raw, 'status', 'loadBalancer', 'ingress').map((entry) =>
    String(valueAt(entry, ['ip']) ?? valueAt(entry, ['hostname'])),
  );
  return addresses.length
    ? { state: 'accepted', message: `Its controller publishes it at ${listed(addresses)}.` }
    : { state: 'waiting', message: 'Waiting for its controller to publish an address.' };
}

function conditionsReport(model: Model, resource: Resource): Report {
  const current = conditionsOf(model, resource).flatMap(({ reported, outdated, ...place }) =>
    reported && !outdated && isVerdictType(model, place.type) ? { ...place, ...reported } : [],
  );
  // A new Gateway starts with conditions of the CRD's own, which say Pending.
  const settled = current.filter(
    ({ status, reason }) => status !== 'Unknown' && reason !== 'Pending',
  );
  const failed = settled.find(({ status }) => status === 'False');
  if (failed) {
    const { type, parent, listener, reason, message = '' } = failed;
    const where = parent ? ` on ${label(parent)}` : listener ? ` on listener ${listener}` : '';
    return {
      state: 'rejected',
      message: `${type} is False${where} (${reason}). ${message}`.trim(),
    };
  }
  const silent = parentsOf(resource).filter((id) => !settled.some(({ parent }) => parent === id));
  if (settled.length && settled.length === current.length && !silent.length) {
    const types = unique(settled.map(({ type }) => type));
    return { state: 'accepted', message: `Its controller reports ${listed(types)}.` };
  }
  const whose = silent.length ? `the controller of ${listed(silent.map(label))}` : 'its controller';
  return { state: 'waiting', message: `Waiting for ${whose} to report.` };
}

function parentsOf({ raw, namespace }: Resource): string[] {
  const ids = listAt(raw, 'spec', 'parentRefs').map((ref) => {
    const part = (key: string, fallback = '') => String(valueAt(ref, [key]) ?? fallback);
    return idOf(part('kind', 'Gateway'), part('namespace', namespace), part('name'));
  });
  return unique(ids);
}

function listAt(data: unknown, ...path: string[]): unknown[] {
  const list = valueAt(data, path);
  return Array.isArray(list) ? list : [];
}
