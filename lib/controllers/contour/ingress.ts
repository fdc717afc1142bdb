import { requestedClass } from '@/lib/apis/ingress/class';
import { ingressRules } from '@/lib/apis/ingress/rules';
import { Cluster } from '@/lib/model/cluster';
import { compilerOf } from '@/lib/model/compiler';
import { hostsOf } from '@/lib/model/hostname';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { INGRESS_CONTROLLER, INGRESS_FLAVOUR } from './dialect';
import { installations } from './installation';
import { classOf, installationsFor, notWatched } from './watch';

/** Contour goes by the name of the class alone, and reads no IngressClass. */
export function takesIngress(cluster: Cluster, ingress: ResourceOf<'Ingress'>): boolean {
  const all = installations(cluster);
  if (!all.length) return false;
  const { controller } = requestedClass(cluster, ingress);
  if (controller) return controller === INGRESS_CONTROLLER;
  return all.some((one) =>
    one.assumed === 'all' ? classOf(ingress).name === 'contour' : !notWatched(one, ingress),
  );
}

/** Ingresses share their hosts with HTTPProxies, as cert-manager's solvers do. */
export const ingressCompiler = compilerOf('Ingress', (ingress, cluster, out) => {
  if (!takesIngress(cluster, ingress)) return;
  for (const installation of installationsFor(cluster, ingress)) {
    const unread = notWatched(installation, ingress);
    for (const rule of ingressRules(cluster, ingress, installation.id, INGRESS_FLAVOUR)) {
      const handshake = rule.ownTls && !unread ? { names: hostsOf(rule.match) } : undefined;
      out.rules.push({ ...rule, handshake, fault: unread ?? rule.fault });
    }
  }
});
