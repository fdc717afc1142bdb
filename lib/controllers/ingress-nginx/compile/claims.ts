import { NO_CLASS, type RequestedClass, requestedClass } from '@/lib/apis/ingress/class';
import type { Ingress } from '@/lib/apis/ingress/paths';
import { unseenController } from '@/lib/apis/ingress/unclaimed';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { setting } from '@/lib/model/remedy';
import { idOf, label } from '@/lib/objects/snapshot/id';
import { ANNOTATION_PREFIX } from './annotations';
import { type Installation, installationAt, installations, isOn } from './installation';
import { admitsNamespace } from './watch';

/** The installations that an Ingress is meant for, whether or not they serve it. */
export function installationsFor(cluster: Cluster, ingress: Ingress): Installation[] {
  const requested = requestedClass(cluster, ingress);
  const all = installations(cluster);
  const claiming = all.filter((one) => takesClass(one, requested));
  if (claiming.length) {
    const watching = claiming.filter((one) => admitsNamespace(cluster, one, ingress.namespace));
    return watching.length ? watching : claiming.slice(0, 1);
  }
  // The annotation names the class, but the controller only answers to another value.
  const owner = all.find(({ controllerClass }) => controllerClass === requested.controller);
  if (owner) return [owner];
  const looksLikeNginx =
    requested.name?.includes('nginx') ||
    Object.keys(ingress.annotations).some((key) => key.startsWith(`${ANNOTATION_PREFIX}/`));
  const isImplied =
    !requested.controller && looksLikeNginx && unseenController(cluster, ingress, requested);
  return isImplied
    ? [installationAt(cluster, idOf('IngressClass', '', requested.name ?? NO_CLASS))]
    : [];
}

function takesClass(
  installation: Installation,
  { by, name = '', controller }: RequestedClass,
): boolean {
  const isNamed = installation.annotationClasses.includes(name);
  if (by === 'annotation') return isNamed;
  if (by === 'none') return isOn(installation, 'watch-ingress-without-class');
  return (
    controller === installation.controllerClass ||
    (isNamed && controller !== undefined && isOn(installation, 'ingress-class-by-name'))
  );
}

/** Why an installation that an Ingress is meant for does not look at it. */
export function notWatched(
  cluster: Cluster,
  installation: Installation,
  ingress: Ingress,
): Fault | undefined {
  const { workload, annotationClasses, flags } = installation;
  if (!workload) return undefined;
  const requested = requestedClass(cluster, ingress);
  const base = { stage: 'attachment', severity: 'error', related: [workload] } as const;
  if (!takesClass(installation, requested)) {
    const [own = ''] = annotationClasses;
    return {
      ...base,
      code: 'class-not-found',
      origin: requested.origin,
      message: `No controller serves ${label(ingress.id)}, since the annotation is compared with --ingress-class, which is ${own} for ${label(workload)}. Use spec.ingressClassName in its place.`,
      remedies: () => [
        {
          title: 'Name the class in spec.ingressClassName',
          edits: [
            { type: 'remove', ...requested.origin },
            ...setting('', { object: ingress.id, field: 'spec.ingressClassName' }, requested.name)
              .edits,
          ],
        },
      ],
    };
  }
  if (admitsNamespace(cluster, installation, ingress.namespace)) return undefined;
  const only = flags.get('watch-namespace');
  const scope = only
    ? `namespace ${only}`
    : `namespaces labelled ${flags.get('watch-namespace-selector')}`;
  return {
    ...base,
    code: 'not-watched',
    origin: { object: ingress.id, field: 'metadata.namespace' },
    message: `${label(ingress.id)} is not served, since ${label(workload)} watches only ${scope}. Move the Ingress, or widen the controller's scope.`,
  };
}
