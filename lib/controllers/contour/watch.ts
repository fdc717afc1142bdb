import { CLASS_ANNOTATION } from '@/lib/apis/ingress/class';
import { annotationField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { renamed, setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { type Installation, installations } from './installation';
import type { HttpProxy } from './schemas';

type Watched = HttpProxy | ResourceOf<'Ingress'>;

const CLASS_ANNOTATIONS = ['projectcontour.io/ingress.class', CLASS_ANNOTATION];

/** An annotation beats the field. */
export function classOf({ id, annotations, body }: Watched): { name: string; origin: Origin } {
  const key = CLASS_ANNOTATIONS.find((one) => annotations[one]);
  return {
    name: (key ? annotations[key] : body.spec.ingressClassName) ?? '',
    origin: { object: id, field: key ? annotationField(key) : 'spec.ingressClassName' },
  };
}

/** Why a Contour does not read an object, if it does not. One that can't be seen may read any. */
export function notWatched(
  { id, settings, assumed }: Installation,
  object: Watched,
): Fault | undefined {
  const { classes, watchedNamespaces } = settings;
  const { name, origin } = classOf(object);
  const fault = (at: Origin, why: string): Fault => ({
    code: 'httpproxy-not-watched',
    stage: 'attachment',
    severity: 'error',
    origin: at,
    related: [id],
    message: `Contour passes over ${label(object.id)}, since ${why}`,
  });
  if (watchedNamespaces.length && !watchedNamespaces.includes(object.namespace))
    return fault(
      { object: object.id, field: 'metadata.namespace' },
      `${label(id)} watches only namespace ${listed(watchedNamespaces)}. Move it, or add to --watch-namespaces.`,
    );
  const taken = classes.length ? classes : ['contour'];
  if (assumed === 'all' || taken.includes(name) || (!name && !classes.length)) return undefined;
  return {
    ...fault(
      origin,
      `it has ${name ? `the class ${name}` : 'no class'}, and ${label(id)} takes only ${listed(taken, 'or')}. Use that class.`,
    ),
    remedies: () =>
      taken.map((one) => renamed(name, one, setting(`Use class ${one}`, origin, one))),
  };
}

/** The Contours that read an object, or else one to say why none does. */
export function installationsFor(cluster: Cluster, object: Watched): Installation[] {
  const all = installations(cluster);
  const reading = all.filter((one) => !notWatched(one, object));
  return reading.length ? reading : all.slice(0, 1);
}
