import { annotationField } from '@/lib/base/field';
import { type Cluster, derived } from '@/lib/model/cluster';
import type { Origin } from '@/lib/model/origin';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';

export const CLASS_ANNOTATION = 'kubernetes.io/ingress.class';

/** Names the door of whichever unseen controller takes the Ingresses that ask for no class. */
export const NO_CLASS = 'default';

/** The class that an Ingress asks for. */
export interface RequestedClass {
  /** Absent: it asks for none, and no default is filled in. */
  name?: string;
  by: 'field' | 'annotation' | 'default' | 'none';
  /** Of the IngressClass with that name, if there is one. */
  controller?: string;
  origin: Origin;
}

/** The API server writes the newest default class into an Ingress that is created without one. */
const defaultClass = derived(
  'default-ingress-class',
  (cluster) =>
    cluster
      .list('IngressClass')
      .filter(
        ({ annotations }) => annotations['ingressclass.kubernetes.io/is-default-class'] === 'true',
      )
      .sort((a, b) => b.created - a.created)[0]?.name,
);

export function requestedClass(cluster: Cluster, ingress: ResourceOf<'Ingress'>): RequestedClass {
  const named = (
    by: RequestedClass['by'],
    name: string | undefined,
    field = 'spec.ingressClassName',
  ) => ({
    name,
    by,
    controller: name && cluster.get('IngressClass', '', name)?.body.spec?.controller,
    origin: { object: ingress.id, field },
  });
  const written = ingress.body.spec.ingressClassName;
  if (written) return named('field', written);
  const annotated = ingress.annotations[CLASS_ANNOTATION];
  if (annotated !== undefined)
    return named('annotation', annotated, annotationField(CLASS_ANNOTATION));
  // One that a cluster already holds without a class was created before there was a default.
  const filledIn = ingress.provenance === 'cluster' ? undefined : defaultClass(cluster);
  return named(filledIn ? 'default' : 'none', filledIn);
}
