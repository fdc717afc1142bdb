import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { renamed, setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import { classOf, classOrDefault, type Watched } from './class';
import { type Installation, installations } from './installation';
import { classesTaken } from './settings';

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
  const taken = classesTaken(settings);
  if (assumed === 'all' || taken.includes(name) || (!name && !classes.length)) return undefined;
  return {
    ...fault(
      origin,
      `it has ${name ? `the class ${name}` : 'no class'}, and ${label(id)} takes only ${listed(taken, 'or')}. Use that class.`,
    ),
    remedies(now) {
      // Among several Contours, another class may be another audience.
      const meant = installations(now).length > 1 ? nearNames(name, taken) : taken;
      return meant.map((one) => renamed(name, one, setting(`Use class ${one}`, origin, one)));
    },
  };
}

/** False where it is another's of several Contours that are out of sight. */
export function isFor({ assumedClass }: Installation, object: Watched): boolean {
  return assumedClass === undefined || assumedClass === classOrDefault(object);
}

/** The Contours that read an object, or else one to say why none does. */
export function installationsFor(cluster: Cluster, object: Watched): Installation[] {
  const all = installations(cluster);
  const reading = all.filter((one) => isFor(one, object) && !notWatched(one, object));
  if (reading.length) return reading;
  const isNear = ({ settings }: Installation) =>
    nearNames(classOf(object).name, classesTaken(settings)).length > 0;
  return [...all.filter(isNear), ...all].slice(0, 1);
}
