import type { Index } from '@/lib/base/collections/indexes';
import { type Container, isKind, type PodSpec, type ResourceOf } from '@/lib/objects/schemas/kinds';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { hasLabels } from '@/lib/objects/snapshot/selector';
import { ofKinds } from '@/lib/objects/snapshot/snapshot';
import { type Cluster, indexOf } from './cluster';

/** The images by which proxies and their controllers are recognised, without registry and tag. */
export const PROXIES = [
  { name: 'traefik', image: /(^|\/|mirrored-library-|library-)traefik$|(^|\/)traefik-hub$/ },
  {
    name: 'ingress-nginx',
    image:
      /(^|\/)ingress-nginx[/-]controller(-chroot)?$|(^|\/)nginx-ingress-controller(-chroot)?$|(^|\/)ingress-nginx$/,
  },
  { name: 'cilium', image: /(^|\/)cilium\/(cilium|operator(-\w+)?)$/ },
  { name: 'istio', image: /(^|\/)istio(-\w+)?\/pilot$/ },
  { name: 'envoy-gateway', image: /(^|\/)envoyproxy\/gateway$/ },
  { name: 'nginx-gateway-fabric', image: /(^|\/)nginx-gateway-fabric$/ },
  { name: 'contour', image: /(^|\/)contour$/ },
] as const;

export type ProxyName = (typeof PROXIES)[number]['name'];

/** A Deployment, DaemonSet, StatefulSet or Pod, as far as routing cares. */
export interface Workload {
  id: Id;
  namespace: string;
  name: string;
  labels: Readonly<Record<string, string>>;
  pod: PodSpec;
  /** The field at which `pod` stands. */
  podField: string;
  replicas: number;
}

export function workloadOf(resource: Resource): Workload | undefined {
  const { id, namespace, name } = resource;
  if (isKind(resource, 'Pod')) {
    return {
      id,
      namespace,
      name,
      labels: resource.labels,
      pod: resource.body.spec,
      podField: 'spec',
      replicas: 1,
    };
  }
  if (
    !isKind(resource, 'Deployment') &&
    !isKind(resource, 'DaemonSet') &&
    !isKind(resource, 'StatefulSet')
  ) {
    return undefined;
  }
  const { template, replicas = 1 } = resource.body.spec;
  const labels = template?.metadata?.labels ?? {};
  return {
    id,
    namespace,
    name,
    labels,
    pod: template?.spec ?? {},
    podField: 'spec.template.spec',
    replicas,
  };
}

export function parseImage(image = ''): { repository: string; tag?: string } {
  const [, repository = '', tag] = /^(.*?)(?::([\w.-]+))?(?:@.*)?$/.exec(image) ?? [];
  return { repository, tag };
}

export function runs(container: Container, proxy: ProxyName): boolean {
  const { repository } = parseImage(container.image);
  return PROXIES.some(({ name, image }) => name === proxy && image.test(repository));
}

export const WORKLOADS = ofKinds('Deployment', 'DaemonSet', 'StatefulSet', 'Pod');

const byProxy: Index<Resource> = {
  name: 'workloads-by-proxy',
  within: WORKLOADS,
  keys(resource) {
    // A proxy's Pod would count its Deployment twice.
    const containers = resource.kind === 'Pod' ? undefined : workloadOf(resource)?.pod.containers;
    if (!containers) return [];
    return PROXIES.map(({ name }) => name).filter((name) =>
      containers.some((one) => runs(one, name)),
    );
  },
};

const byNamespace: Index<Resource> = {
  name: 'workloads-by-namespace',
  within: WORKLOADS,
  keys: (resource) => (workloadOf(resource) ? [resource.namespace] : []),
};

export function proxyWorkloads(cluster: Cluster, proxy: ProxyName): Workload[] {
  return cluster.lookupAny(byProxy, proxy).flatMap((resource) => workloadOf(resource) ?? []);
}

export function workloadsIn(cluster: Cluster, namespace: string): Workload[] {
  return cluster
    .lookupAny(byNamespace, namespace)
    .flatMap((resource) => workloadOf(resource) ?? []);
}

const servicesBySelector = indexOf('Service', 'selector', ({ namespace, body }) =>
  Object.entries(body.spec.selector ?? {}).map(([key, value]) => `${namespace} ${key}=${value}`),
);

/** The Services whose selector takes a workload's pods. */
export function servicesOf(
  cluster: Cluster,
  { namespace, labels }: Workload,
): ResourceOf<'Service'>[] {
  const sharingALabel = Object.entries(labels).flatMap(([key, value]) =>
    cluster.lookup('Service', servicesBySelector, `${namespace} ${key}=${value}`),
  );
  return [...new Set(sharingALabel)].filter(({ body }) =>
    hasLabels(labels, body.spec.selector ?? {}),
  );
}
