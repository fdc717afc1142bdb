import { distinctAddresses, reportedAddress, requestedScope } from '@/lib/model/addresses';
import { type Cluster, indexOf } from '@/lib/model/cluster';
import type { Address } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { Way } from '@/lib/routing/walk/way';
import { CLASS_ANNOTATION } from './class';
import type { Ingress } from './paths';

const MAX_ADDRESSES = 16;

/** The addresses that a controller wrote into an Ingress's status. */
export function reportedAddresses({ annotations, body }: Ingress): Address[] {
  const values = (body.status?.loadBalancer?.ingress ?? []).flatMap(
    ({ ip, hostname }) => ip ?? hostname ?? [],
  );
  return values.map((value) => reportedAddress(value, requestedScope(annotations)));
}

const addressedByClass = indexOf('Ingress', 'addressed-class', (ingress) =>
  ingress.body.status?.loadBalancer?.ingress?.length
    ? [ingress.body.spec.ingressClassName ?? ingress.annotations[CLASS_ANNOTATION] ?? '']
    : [],
);

/** Where the Service in front of a class's proxy is not known, its Ingresses tell the address. */
export function addressesOfClass(
  cluster: Cluster,
  name: string,
  isElsewhere?: (ingress: Ingress) => unknown,
): Address[] {
  const ingresses = cluster
    .lookup('Ingress', addressedByClass, name)
    .filter((one) => !isElsewhere?.(one))
    .slice(0, MAX_ADDRESSES);
  return distinctAddresses(ingresses.flatMap(reportedAddresses));
}

/** Where a rule is dialled. */
export function addressesOn(model: Model, way: Pick<Way, 'rule' | 'door'>): readonly Address[] {
  return ownAddresses(model, way) ?? way.door?.addresses ?? [];
}

/** With no proxy's Service in sight, an Ingress speaks for itself: a cloud gives each its own load balancer. */
function ownAddresses(
  { snapshot }: Model,
  { rule, door }: Pick<Way, 'rule' | 'door'>,
): Address[] | undefined {
  if (!door || door.uses?.some((id) => id.startsWith('Service/'))) return undefined;
  const route = snapshot.get(rule.route);
  if (!route || !isKind(route, 'Ingress')) return undefined;
  const reported = reportedAddresses(route);
  if (reported.length) return reported;
  const scope = door.dialect.isAssumed ? requestedScope(route.annotations) : 'unknown';
  return scope === 'unknown' ? undefined : [{ value: '', scope }];
}
