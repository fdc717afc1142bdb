import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { installations } from './installation';

/** An ingress-nginx has no class of its own, and the one that bears its name is another controller's. */
export function meantForNginx(
  cluster: Cluster,
  { id, name, body }: ResourceOf<'IngressClass'>,
): Fault[] {
  return installations(cluster)
    .filter(
      ({ door, workload, annotationClasses }) =>
        door === workload && annotationClasses.includes(name),
    )
    .map(({ door, controllerClass }) => ({
      code: 'class-of-other-controller',
      stage: 'front-door',
      severity: 'warning',
      origin: { object: id, field: 'spec.controller' },
      related: [door],
      // The field can't be changed, so no overlay would be accepted.
      message: `${label(door)} serves no Ingress of class ${name}, since that class is for ${body.spec.controller}. If it should, create the class again with the controller ${controllerClass}.`,
    }));
}
