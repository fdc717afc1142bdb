import { parseQualified } from '@/lib/apis/proxies/flags';
import { backendParts, resolveService } from '@/lib/apis/service/backend';
import { formatField } from '@/lib/base/field';
import type { Cluster } from '@/lib/model/cluster';
import { compilerOf } from '@/lib/model/compiler';
import type { Fragment } from '@/lib/model/fragment';
import { listenerId } from '@/lib/model/front-door';
import { ALWAYS } from '@/lib/model/match';
import { label } from '@/lib/objects/snapshot/id';
import { type Installation, installations } from './installation';

const PROTOCOLS = ['TCP', 'UDP'] as const;

/** The entries of an installation's tcp-services and udp-services ConfigMaps. */
export function streamsOf(cluster: Cluster, { flags }: Installation) {
  return PROTOCOLS.flatMap((protocol) => {
    const { namespace, name } = parseQualified(
      flags.get(`${protocol.toLowerCase()}-services-configmap`) ?? '',
      '',
    );
    const configMap = name ? cluster.get('ConfigMap', namespace, name) : undefined;
    if (!configMap) return [];
    return Object.entries(configMap.body.data ?? {})
      .filter(([key]) => /^\d+$/.test(key))
      .map(([key, value]) => ({
        protocol,
        port: Number(key),
        name: `${protocol.toLowerCase()}-${key}`,
        value,
        origin: { object: configMap.id, field: formatField(['data', key]) },
      }));
  });
}

function compileStreams(
  cluster: Cluster,
  installation: Installation,
  id: string,
  created: number,
  out: Fragment,
): void {
  const { door } = installation;
  for (const { protocol, name, value, origin } of streamsOf(cluster, installation).filter(
    (one) => one.origin.object === id,
  )) {
    const [, namespace, service = '', port = ''] =
      /^([^/:]+)\/([^/:]+):([^:]+)/.exec(value.trim()) ?? [];
    if (!namespace) {
      const message = `ingress-nginx skips an entry of ${label(id)}, since "${value}" is not of the form namespace/service:port.`;
      out.faults.push({
        code: 'annotation-invalid',
        stage: 'rule',
        severity: 'error',
        origin,
        message,
      });
      continue;
    }
    const resolution = resolveService(cluster, {
      namespace,
      name: service,
      port: Number(port) || port,
      protocol,
      nameAt: origin,
      portAt: origin,
    });
    // The field holds name and port together, so a remedy for either would spoil it.
    const fault = resolution.fault && {
      ...resolution.fault,
      ...(resolution.problem !== 'no-endpoints' && { remedies: undefined }),
    };
    const backend = { origin, share: 1, filters: [], ...backendParts(resolution), fault };
    out.rules.push({
      route: id,
      origin,
      door,
      listener: listenerId(door, name),
      layer: 'stream',
      match: ALWAYS,
      created,
      order: 0,
      filters: [],
      backends: [backend],
    });
  }
}

export const streamsCompiler = compilerOf('ConfigMap', ({ id, created }, cluster, out) => {
  for (const installation of installations(cluster))
    compileStreams(cluster, installation, id, created, out);
});
