import {
  backendParts,
  type Resolution,
  resolveService,
  sharesOf,
} from '@/lib/apis/service/backend';
import type { Backend } from '@/lib/model/backend';
import { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { inside, type Origin } from '@/lib/model/origin';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import type { ProxyService } from './schemas';
import type { Settings } from './settings';

const PROTOCOLS = { h2c: 'h2c', h2: 'HTTP/2 over TLS', tls: 'TLS' };

export interface Resolved {
  service: ProxyService;
  backend: Backend;
  /** Contour leaves it out. One without a ready pod stays in. */
  isLeftOut: boolean;
}

export function resolve(
  cluster: Cluster,
  settings: Settings,
  service: ProxyService,
  origin: Origin,
): Resolved {
  const { namespace } = parseId(origin.object);
  const { name, port } = service;
  const found = resolveService(cluster, {
    namespace,
    name,
    port,
    nameAt: inside(origin, 'name'),
    portAt: inside(origin, 'port'),
  });
  const external =
    found.pods.state === 'external' && !settings.allowsExternalName
      ? externalName(found.target, origin)
      : undefined;
  const fault = external ?? found.fault;
  const protocol = Object.entries(PROTOCOLS).find(([key]) =>
    service.protocol ? service.protocol === key : isAnnotated(found, key),
  );
  return {
    service,
    backend: {
      origin,
      share: 1,
      filters: [],
      ...backendParts(found),
      fault,
      status: fault && 503,
      protocol: protocol?.[1],
    },
    isLeftOut: fault !== undefined && found.problem !== 'no-endpoints',
  };
}

function isAnnotated({ service, servicePort }: Resolution, protocol: string): boolean {
  const ports =
    service?.annotations[`projectcontour.io/upstream-protocol.${protocol}`]?.split(',') ?? [];
  return ports.some((one) => [servicePort?.name, String(servicePort?.port)].includes(one.trim()));
}

function externalName(target: Id, origin: Origin): Fault {
  return {
    code: 'external-name-not-allowed',
    stage: 'backend',
    severity: 'error',
    origin,
    related: [target],
    message: `${label(origin.object)} can't use ${label(target)}, since Contour follows no ExternalName by default. Set enableExternalNameService in its configuration.`,
  };
}

/** Those that are left out leave their share to the others. With no weights, the split is even. */
export function weighted(all: readonly Resolved[]): Backend[] {
  const kept = all.some(({ isLeftOut }) => !isLeftOut)
    ? all.filter(({ isLeftOut }) => !isLeftOut)
    : all;
  const hasWeights = kept.some(({ service }) => service.weight);
  const shares = sharesOf(
    all.map((one) => (kept.includes(one) ? (hasWeights ? (one.service.weight ?? 0) : 1) : 0)),
  );
  return all.map(({ backend }, position) => ({ ...backend, share: shares[position] ?? 0 }));
}
