import { owningGateway } from '@/lib/apis/gateway-api/front-services';
import { controllerOf } from '@/lib/apis/gateway-api/gateway-class';
import { implementationOf } from '@/lib/apis/gateway-api/known';
import { annotationField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import {
  addressesOf,
  addressOf,
  isExposed,
  SOURCE_RANGES,
  sourceRangesOf,
} from '@/lib/model/addresses';
import type { Cluster } from '@/lib/model/cluster';
import { compilerOf } from '@/lib/model/compiler';
import type { Dialect } from '@/lib/model/dialect';
import type { Filter } from '@/lib/model/filter';
import { listenerId } from '@/lib/model/front-door';
import { ALWAYS } from '@/lib/model/match';
import { proxyWorkloads } from '@/lib/model/workloads';
import type { ResourceOf } from '@/lib/objects/schemas/kinds';
import { hasLabels } from '@/lib/objects/snapshot/selector';
import { backendParts, resolveService } from './backend';

type Service = ResourceOf<'Service'>;

const DIALECT: Dialect = { name: 'Service', precedence: [], isolation: 'none', noMatch: 503 };

/** A LoadBalancer, a node port or an external IP is a front door, a route and a backend in one. */
export const serviceCompiler = compilerOf('Service', (service, cluster, out) => {
  if (!isExposed(service) || frontsAProxy(cluster, service)) return;
  const {
    id,
    namespace,
    name,
    created,
    annotations,
    body: { spec },
  } = service;
  const hasAddress = spec.type === 'LoadBalancer' || Boolean(spec.externalIPs?.length);
  const addresses = addressesOf(service);
  const dnsNames = annotations['external-dns.alpha.kubernetes.io/hostname']?.split(',') ?? [];
  out.doors.push({
    id,
    dialect: DIALECT,
    detail: spec.type === 'LoadBalancer' || spec.type === 'NodePort' ? spec.type : 'externalIPs',
    addresses: [
      ...addresses,
      ...dnsNames.map((one) => addressOf(one.trim().replace(/\.$/, ''), addresses[0]?.scope)),
    ],
  });

  spec.ports?.forEach(({ port, nodePort, protocol: written, name: portName }, position) => {
    if (written === 'SCTP') return;
    const protocol = written || 'TCP';
    const origin = { object: id, field: `spec.ports[${position}]` };
    const listener = listenerId(id, portName || String(port));
    const ports = [...(hasAddress ? [port] : []), ...(nodePort ? [nodePort] : [])];
    const assumptions = ports.length
      ? undefined
      : ['The cluster picks the node port when the Service is created.'];
    out.listeners.push({
      id: listener,
      name: portName || String(port),
      door: id,
      origin,
      socket: listener,
      ports,
      protocol,
      assumptions,
    });
    const resolution = resolveService(cluster, {
      namespace,
      name,
      port,
      protocol,
      nameAt: origin,
      portAt: origin,
    });
    const backends = [{ origin, share: 1, filters: [], ...backendParts(resolution) }];
    out.rules.push({
      route: id,
      origin,
      door: id,
      listener,
      layer: 'stream',
      match: ALWAYS,
      created,
      order: position,
      filters: sourceRanges(service),
      backends,
    });
  });
});

function sourceRanges(service: Service): Filter[] {
  const ranges = sourceRangesOf(service);
  if (!ranges.length) return [];
  const field = service.body.spec.loadBalancerSourceRanges?.length
    ? 'spec.loadBalancerSourceRanges'
    : annotationField(SOURCE_RANGES);
  const origin = { object: service.id, field };
  const summary = `The load balancer only lets in clients from ${listed(ranges, 'or')}. This one is taken to be among them.`;
  return [{ type: 'opaque', summary, uncertain: false, origin, name: 'loadBalancerSourceRanges' }];
}

/** A proxy's own Service is its front door's address, and no second exposure. */
function frontsAProxy(cluster: Cluster, service: Service): boolean {
  const {
    namespace,
    name,
    labels,
    body: { spec },
  } = service;
  const selector = spec.selector ?? {};
  const selectsProxy = (['traefik', 'ingress-nginx'] as const)
    .flatMap((proxy) => proxyWorkloads(cluster, proxy))
    .some(
      (workload) =>
        workload.namespace === namespace &&
        Object.keys(selector).length &&
        hasLabels(workload.labels, selector),
    );
  const isRouters =
    namespace === 'openshift-ingress' && name.startsWith('router-') && cluster.has('Route');
  return (
    selectsProxy ||
    isRouters ||
    labels['cilium.io/ingress'] === 'true' ||
    frontsAGateway(cluster, service)
  );
}

function frontsAGateway(cluster: Cluster, service: Service): boolean {
  const [namespace = service.namespace] = owningGateway(service)?.split('/') ?? [];
  return cluster.list('Gateway', namespace).some((gateway) =>
    implementationOf(controllerOf(cluster, gateway))
      .frontServices(cluster, gateway)
      .some(({ id }) => id === service.id),
  );
}
