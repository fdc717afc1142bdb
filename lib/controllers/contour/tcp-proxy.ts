import { absenceOf, assumedToExist, notFound } from '@/lib/model/absence';
import type { Backend } from '@/lib/model/backend';
import { Cluster, indexOf } from '@/lib/model/cluster';
import { listenerId } from '@/lib/model/front-door';
import { hostCondition } from '@/lib/model/hostname';
import type { Rule } from '@/lib/model/rule';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { resolve, validationMistake, weighted } from './backends';
import { clientCertificate } from './guards';
import { targetOf } from './includes';
import type { Installation } from './installation';
import type { Mistake } from './invalid-conditions';
import type { HttpProxy } from './schemas';
import { type Root, rootFault } from './virtual-host';
import { notWatched } from './watch';

const includeOf = ({ body: { spec } }: HttpProxy) =>
  spec.tcpproxy?.include ?? spec.tcpproxy?.includes;

export const byTcpInclude = indexOf('HTTPProxy', 'tcp-included', (proxy) => {
  const include = includeOf(proxy);
  return include ? [targetOf(proxy, include)] : [];
});

/** It takes whole TLS connections on the HTTPS port, by server name. Any mistake in it drops the root. */
export function tcpRule(cluster: Cluster, installation: Installation, root: Root): Rule {
  const { proxy, host, certificate } = root;
  const { through, last, mistake, unseen } = followed(cluster, installation, proxy);
  const resolved = (last.body.spec.tcpproxy?.services ?? []).map((service, position) =>
    resolve(cluster, installation, service, {
      object: last.id,
      field: `spec.tcpproxy.services[${position}]`,
    }),
  );
  return {
    route: proxy.id,
    origin: { object: proxy.id, field: 'spec.tcpproxy' },
    door: installation.id,
    listener: listenerId(installation.id, 'https'),
    layer: 'stream',
    tls: host.tls?.passthrough ? 'passthrough' : 'terminate',
    ownTls: true,
    certificates: certificate && [certificate],
    match: hostCondition('sni', host.fqdn, 'any', 'spec.virtualhost.fqdn'),
    created: proxy.created,
    order: 0,
    filters: clientCertificate(root),
    backends: unseen ? [unseen] : weighted(resolved),
    uses: through,
    fault:
      root.streamFault ??
      (mistake && rootFault(proxy.id, mistake)) ??
      resolved.find(({ isLeftOut }) => isLeftOut)?.backend.fault,
  };
}

function followed(
  cluster: Cluster,
  installation: Installation,
  last: HttpProxy,
  through: Id[] = [],
): { through: Id[]; last: HttpProxy; mistake?: Mistake; unseen?: Backend } {
  const origin = { object: last.id, field: 'spec.tcpproxy' };
  const stop = (why: string) => ({ through, last, mistake: { origin, why } });
  const include = includeOf(last);
  if (Boolean(include) === Boolean(last.body.spec.tcpproxy?.services?.length))
    return stop(
      `the tcpproxy of ${label(last.id)} must have exactly one of services and include. Give it one.`,
    );
  const services = last.body.spec.tcpproxy?.services;
  if (!include) return { through, last, mistake: validationMistake(cluster, services, origin) };
  const id = targetOf(last, include);
  const next = cluster.get('HTTPProxy', parseId(id).namespace, include.name);
  const because = absenceOf(cluster, id);
  if (because) {
    const pods = { state: 'assumed', reason: assumedToExist(id, because) } as const;
    return {
      through,
      last,
      unseen: { origin, target: id, share: 1, filters: [], pods, isUnmodelled: true },
    };
  }
  if (!next) return stop(`${notFound(cluster, id)}. Create it, or correct the name.`);
  if (next.body.spec.virtualhost || through.includes(id) || notWatched(installation, next))
    return stop(
      `${label(id)} is a root, closes a cycle or has another class, so it can't be included. Include another.`,
    );
  return followed(cluster, installation, next, [...through, id]);
}
