import { addressesOfClass } from '@/lib/apis/ingress/reported-addresses';
import { asAssumed, type Scheme, webListeners } from '@/lib/apis/ingress/web-listeners';
import { dialledPorts } from '@/lib/apis/service/dialled-ports';
import { offloadsOf } from '@/lib/apis/service/offloads';
import { addressesOf } from '@/lib/model/addresses';
import { Cluster } from '@/lib/model/cluster';
import type { Fragment } from '@/lib/model/fragment';
import { workloadsIn } from '@/lib/model/workloads';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { hasLabels } from '@/lib/objects/snapshot/selector';
import { dialectOf } from './dialect';
import { classesOf, type Installation, installations } from './installation';
import { classesTaken } from './settings';

const ASSUMPTIONS = {
  all: "Contour can't be seen, and is taken to run with its default settings.",
  settings: "Contour's configuration can't be seen, and is taken to be the default one.",
};

export function compileDoors(cluster: Cluster, out: Fragment): void {
  for (const installation of installations(cluster)) compileDoor(cluster, installation, out);
}

function compileDoor(
  cluster: Cluster,
  { id, settings, version, config, assumed, assumedClass }: Installation,
  out: Fragment,
): void {
  const service = cluster.get(
    'Service',
    settings.envoyService.namespace,
    settings.envoyService.name,
  );
  const classes = classesOf(cluster).filter(({ name }) =>
    assumed === 'all' ? name === (assumedClass ?? name) : classesTaken(settings).includes(name),
  );
  out.doors.push({
    id,
    aliases: classes.map((one) => one.id),
    dialect: dialectOf(settings.mergesSlashes),
    detail: `Contour ${version ?? ''}`.trim(),
    addresses: service
      ? addressesOf(service)
      : classes.flatMap(({ name }) => addressesOfClass(cluster, name)),
    offloads: service && offloadsOf([service]),
    assumed: assumed === 'all' || undefined,
    settingsAssumed: assumed === 'settings' || undefined,
    uses: [service?.id, config].filter((one) => one !== undefined),
    assumptions: assumed && [ASSUMPTIONS[assumed]],
  });
  const ports = service && {
    http: portsOf(cluster, service, 'http', settings.envoyPorts.http),
    https: portsOf(cluster, service, 'https', settings.envoyPorts.https),
  };
  // Envoy counts hops in X-Forwarded-For, whoever sends it.
  const trustedClients = settings.hasTrustedHops ? ['*'] : undefined;
  for (const one of webListeners(id, ports))
    out.listeners.push({ trustedClients, ...(service ? one : asAssumed(one)) });
}

function portsOf(
  cluster: Cluster,
  service: ResourceOf<'Service'>,
  name: Scheme,
  port: number,
): number[] {
  const { selector, ports = [] } = service.body.spec;
  const envoy =
    selector &&
    workloadsIn(cluster, service.namespace).find(({ labels }) => hasLabels(labels, selector));
  return envoy
    ? dialledPorts(envoy, [service], port, 'TCP')
    : ports
        .filter((one) => one.targetPort === port || (one.targetPort ?? one.name) === name)
        .map((one) => one.port);
}

export function frontsEnvoy(cluster: Cluster, { namespace, name }: ResourceOf<'Service'>): boolean {
  return installations(cluster).some(
    ({ settings: { envoyService } }) =>
      envoyService.namespace === namespace && envoyService.name === name,
  );
}
