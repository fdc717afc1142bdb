import ipaddr from 'ipaddr.js';
import type { Index } from '@/lib/base/collections/indexes';
import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Cluster, derived } from './cluster';
import type { FrontDoor } from './front-door';
import { parseImage, type Workload, workloadOf, WORKLOADS } from './workloads';

/** Agents that dial out of the cluster, and bring requests from the internet back in. */
const AGENT = /(^|\/)(cloudflared|ngrok|frpc|inlets(-pro)?|newt)$/;

interface Tunnel {
  id: Id;
  /** Addresses and Services' ids. Absent where it may lead anywhere. */
  targets?: string[];
}

const agents: Index<Resource> = {
  name: 'tunnel-agents',
  within: WORKLOADS,
  keys: (resource) =>
    workloadOf(resource)?.pod.containers?.some(({ image }) =>
      AGENT.test(parseImage(image).repository),
    )
      ? ['']
      : [],
};

const tunnels = derived('tunnels', (cluster): Tunnel[] =>
  cluster
    .lookupAny(agents, '')
    .flatMap((resource) => workloadOf(resource) ?? [])
    .map((workload) => ({ id: workload.id, targets: targetsOf(cluster, workload) })),
);

/** The workload of a tunnel that leads to a front door, or may. */
export function tunnelTo(
  cluster: Cluster,
  { id, addresses, uses = [] }: FrontDoor,
): Id | undefined {
  const names = [id, ...uses, ...addresses.map(({ value }) => value)];
  return tunnels(cluster).find(({ targets }) => targets?.some((one) => names.includes(one)) ?? true)
    ?.id;
}

/** From the `service` URLs of cloudflared's configuration. A tunnel that is managed remotely has none. */
function targetsOf(cluster: Cluster, { namespace, pod }: Workload): string[] | undefined {
  const hosts = (pod.volumes ?? [])
    .flatMap(({ configMap }) => cluster.get('ConfigMap', namespace, configMap?.name ?? '') ?? [])
    .flatMap(({ body }) => Object.values(body.data ?? {}))
    .flatMap((text) => [...text.matchAll(/\bservice["']?:\s*["']?\w+:\/\/([^\s:/"',}]*)/g)]);
  const targets = hosts.map(([, host = '']) => {
    if (ipaddr.IPv4.isValidFourPartDecimal(host)) return host;
    const [name = '', where = namespace] = host.split('.');
    return cluster.any(idOf('Service', where, name))?.id;
  });
  return targets.length && targets.every((one) => one !== undefined) ? targets : undefined;
}
