import type { Mapping } from '@/lib/base/data';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { isOldGatewayApi, OLD_GATEWAY_KINDS, parentsOf, upgradedGatewayApi } from './gateway-api';
import { isOldIngress, upgradedIngress } from './ingress';
import { mapping } from './loose';
import { isOldTraefik, readsNewGroup, upgradedTraefik } from './traefik';

/** An object in today's spelling. Undefined if it is not written in an old one. */
export function upgradeOf({ snapshot, cluster }: Model, resource: Resource): Mapping | undefined {
  if (isOldIngress(resource)) return upgradedIngress(resource);
  if (isOldTraefik(resource))
    return readsNewGroup(cluster) ? upgradedTraefik(cluster, resource) : undefined;
  return isOldGatewayApi(snapshot, resource) ? upgradedGatewayApi(snapshot, resource) : undefined;
}

/** These objects, and the old ones that they stop working without: classes, Gateways, their routes, Middlewares. */
export function withCompanions(model: Model, resources: readonly Resource[]): Resource[] {
  const { snapshot } = model;
  const all = new Set(resources);
  for (const resource of all) {
    const { kind, id } = resource;
    const isDraft = isOldGatewayApi(snapshot, resource);
    const className = String(mapping(resource.raw.spec).gatewayClassName);
    const isPicked = (route: Resource) =>
      parentsOf(snapshot, route).some(({ gateway }) => gateway === resource);
    const near = !isDraft
      ? model
          .rulesOf(id)
          .flatMap(({ uses = [] }) => uses.flatMap((used) => snapshot.get(used) ?? []))
      : kind === 'Gateway'
        ? [
            snapshot.get(idOf('GatewayClass', '', className)) ?? resource,
            ...OLD_GATEWAY_KINDS.flatMap((one) => snapshot.ofKind(one).filter(isPicked)),
          ]
        : parentsOf(snapshot, resource).map(({ gateway }) => gateway);
    for (const one of near) if (isOldTraefik(one) || isOldGatewayApi(snapshot, one)) all.add(one);
  }
  const place = ({ kind }: Resource) => OLD_GATEWAY_KINDS.indexOf(kind);
  return [...all].sort((a, b) => place(a) - place(b) || compareText(a.id, b.id));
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
