import type { Mapping } from '@/lib/base/data';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** Rewrites one API's objects from a spelling that it has given up. */
export interface Upgrader {
  isOld(model: Model, resource: Resource): boolean;
  /** Undefined where the cluster would not read the new spelling. */
  upgraded(model: Model, resource: Resource): Mapping | undefined;
  /** The objects that an old one stops working without. Absent: those that its rules use. */
  companions?(model: Model, resource: Resource): Resource[];
  /** Its kinds, in the order in which they are written out. */
  order?: readonly string[];
  /** Whether an old route that is served should be migrated as it is written. */
  staysAsWritten?(model: Model): boolean;
}

declare module '@/lib/model/controller' {
  interface Controller {
    upgrader?: Upgrader;
  }
}

/** Undefined for an object that is not written in an old spelling. */
export function upgraderOf(model: Model, resource: Resource): Upgrader | undefined {
  return model.controllers.find(({ upgrader }) => upgrader?.isOld(model, resource))?.upgrader;
}

export function upgradeOf(model: Model, resource: Resource): Mapping | undefined {
  return upgraderOf(model, resource)?.upgraded(model, resource);
}

/** These objects, and the old ones that they stop working without: classes, Gateways, their routes, filters. */
export function withCompanions(model: Model, resources: readonly Resource[]): Resource[] {
  const all = new Set(resources);
  for (const resource of all) {
    const near =
      upgraderOf(model, resource)?.companions?.(model, resource) ??
      model
        .rulesOf(resource.id)
        .flatMap(({ uses = [] }) => uses.flatMap((id) => model.snapshot.get(id) ?? []));
    for (const one of near) if (upgraderOf(model, one)) all.add(one);
  }
  const order = model.controllers.flatMap(({ upgrader }) => upgrader?.order ?? []);
  return [...all].sort(
    (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind) || compareText(a.id, b.id),
  );
}

/** The fix for an object that is refused or passed over because of its spelling. */
export function upgrades(model: Model, resource: Resource): Remedy[] {
  const own = upgradeOf(model, resource);
  if (!own) return [];
  const manifests = withCompanions(model, [resource])
    .map((one) => upgradeOf(model, one))
    .filter((one) => one !== undefined);
  return [
    {
      title: `Upgrade to ${own.apiVersion}`,
      edits: manifests.map((manifest) => ({ type: 'create', manifest })),
    },
  ];
}
