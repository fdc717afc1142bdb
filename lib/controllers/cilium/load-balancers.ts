import { requestedClass } from '@/lib/apis/ingress/class';
import type { Ingress } from '@/lib/apis/ingress/paths';
import { reportedAddresses } from '@/lib/apis/ingress/reported-addresses';
import { type Cluster, derived, indexOf } from '@/lib/model/cluster';
import { type Id, idOf } from '@/lib/objects/snapshot/id';

export const INGRESS_CONTROLLER = 'cilium.io/ingress-controller';

/** Under its current name, or its older one. */
export function annotationOf({ annotations }: Ingress, name: string): string | undefined {
  return annotations[`ingress.cilium.io/${name}`] ?? annotations[`io.cilium.ingress/${name}`];
}

export function isCiliums(cluster: Cluster, ingress: Ingress): boolean {
  return requestedClass(cluster, ingress).controller === INGRESS_CONTROLLER;
}

const configs = indexOf('ConfigMap', 'cilium-config', ({ name }) =>
  name === 'cilium-config' ? [''] : [],
);

export function settingOf(cluster: Cluster, key: string): string | undefined {
  return cluster.lookup('ConfigMap', configs, '')[0]?.body.data?.[key];
}

/** Where its configuration can't be seen, Ingresses that report different addresses tell. */
const isDedicatedByDefault = derived('cilium-dedicated', (cluster) => {
  const mode = settingOf(cluster, 'ingress-default-lb-mode');
  if (mode) return mode === 'dedicated';
  const addresses = cluster
    .list('Ingress')
    .filter((one) => isCiliums(cluster, one) && !annotationOf(one, 'loadbalancer-mode'))
    .map((one) =>
      reportedAddresses(one)
        .map(({ value }) => value)
        .sort()
        .join(),
    );
  return new Set(addresses.filter(Boolean)).size > 1;
});

/** The Service that an Ingress has to itself. Undefined: it shares its class's. */
export function dedicatedService(cluster: Cluster, ingress: Ingress): Id | undefined {
  const id = idOf('Service', ingress.namespace, `cilium-ingress-${ingress.name}`);
  const mode = annotationOf(ingress, 'loadbalancer-mode');
  const isDedicated = mode
    ? mode === 'dedicated'
    : cluster.any(id) || isDedicatedByDefault(cluster);
  return isDedicated ? id : undefined;
}
