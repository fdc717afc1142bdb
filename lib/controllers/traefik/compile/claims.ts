import { requestedClass, type RequestedClass } from '@/lib/apis/ingress/class';
import { absenceOf } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { setting } from '@/lib/model/remedy';
import { idOf, label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { hasRouterAnnotations, type Installation, installations } from './installation';
import { TRAEFIK_INGRESS_CONTROLLER } from './names';
import { otherClass, unwatched } from './watch';

export { TRAEFIK_INGRESS_CONTROLLER };

type Ingress = ResourceOf<'Ingress'>;

/** Whether Traefik's compiler adds rules for an Ingress, be they served or refused. */
export function isForTraefik(cluster: Cluster, ingress: Ingress): boolean {
  const requested = requestedClass(cluster, ingress);
  if (requested.controller === TRAEFIK_INGRESS_CONTROLLER) return true;
  const { name, by, controller } = requested;
  if (by === 'field' || by === 'default')
    return (
      !controller &&
      name === 'traefik' &&
      installations(cluster).some((one) => hasUnseenClass(cluster, one, name))
    );
  return installations(cluster).some((installation) => {
    if (installation.assumed === 'all')
      return name === undefined
        ? hasRouterAnnotations(ingress) || installation.classes.length > 0
        : name === 'traefik' && !controller;
    return (
      name === 'traefik' ||
      !ingressRefusal(cluster, installation, ingress) ||
      (name === undefined && hasRouterAnnotations(ingress))
    );
  });
}

function hasUnseenClass(cluster: Cluster, { assumed }: Installation, name: string): boolean {
  const isUnknown = absenceOf(cluster, idOf('IngressClass', '', name)) !== undefined;
  return isUnknown || (assumed === 'all' && !cluster.coverage.live && !cluster.has('IngressClass'));
}

/** Why an installation does not read an Ingress, if it does not. */
export function ingressRefusal(
  cluster: Cluster,
  installation: Installation,
  ingress: Ingress,
): Fault | undefined {
  const requested = requestedClass(cluster, ingress);
  const isByAnnotation = requested.by === 'annotation' || requested.by === 'none';
  const isAssumedOwn = installation.assumed && requested.controller === TRAEFIK_INGRESS_CONTROLLER;
  const misfit = isByAnnotation
    ? otherClass(installation, installation.ingress, ingress, undefined)
    : unservedClass(cluster, installation, requested);
  return (
    (isAssumedOwn ? undefined : misfit) ?? unwatched(installation, installation.ingress, ingress)
  );
}

function unservedClass(
  cluster: Cluster,
  installation: Installation,
  { name = '', origin, controller }: RequestedClass,
): Fault | undefined {
  const { id, classes, ingress } = installation;
  const isOwn = controller
    ? controller === TRAEFIK_INGRESS_CONTROLLER
    : hasUnseenClass(cluster, installation, name);
  if (isOwn && !ingress.ignoresClasses && (ingress.ingressClass ?? name) === name) return undefined;
  const why = ingress.ignoresClasses
    ? 'is set not to look up IngressClasses. Name the class in the annotation kubernetes.io/ingress.class instead.'
    : `serves only the class ${ingress.ingressClass ?? classes.join(', ')}. Use that class.`;
  return {
    code: 'class-not-watched',
    stage: 'attachment',
    severity: 'error',
    origin,
    related: [id],
    message: `Traefik passes over ${label(origin.object)}, since it has the class ${name} and ${label(id)} ${why}`,
    remedies: () => classes.map((one) => setting(`Use class ${one}`, origin, one)),
  };
}
