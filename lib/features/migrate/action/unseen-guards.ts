import { annotationField } from '@/lib/base/field';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import {
  type Finder,
  snippetOfController,
  soundsLikeGuard,
  tlsOptions,
  type UnseenGuard,
} from '@/lib/routing/guards/unseen-guards';
import { isForAController } from '../annotations';

/** The prefixes under which the modelled controllers read annotations today. */
const OWN_PREFIXES: [RegExp, string][] = [
  [/^ingress-nginx/, 'nginx.ingress.kubernetes.io/'],
  [/^Traefik/, 'traefik.ingress.kubernetes.io/'],
  [/^OpenShift/, 'haproxy.router.openshift.io/'],
];

/** Early versions of ingress-nginx and Traefik read this one, and ingress-nginx can still be told to. */
const EARLY_PREFIX = 'ingress.kubernetes.io/';

const ownPrefixOf = ({ dialect }: FrontDoor) =>
  OWN_PREFIXES.find(([name]) => name.test(dialect.name))?.[1];

/** A controller that is only guessed from a class's name may be another, and read other annotations. */
const annotationOfRoute: Finder = ({ snapshot }, { route }, door) => {
  const own = ownPrefixOf(door);
  const mayBeRead = (key: string) =>
    !own ||
    key.startsWith(EARLY_PREFIX) ||
    (door.assumed && !key.startsWith(own) && isForAController(key));
  const [key] =
    Object.entries(snapshot.get(route)?.annotations ?? {}).find(
      ([key, value]) => mayBeRead(key) && soundsLikeGuard(key, value),
    ) ?? [];
  return key === undefined
    ? undefined
    : {
        at: { object: route, field: annotationField(key) },
        why: `the annotation ${key} may keep clients out, and has no equivalent.`,
      };
};

/** GKE, AWS, Kong and HAProxy also take a guard from the Service. */
const annotationOfService: Finder = ({ snapshot }, { origin, backends }, door) => {
  if (ownPrefixOf(door)) return undefined;
  for (const { target } of backends) {
    for (const [key, value] of Object.entries(snapshot.get(target)?.annotations ?? {})) {
      const effect = key.endsWith('cloud.google.com/backend-config')
        ? door.dialect.name === 'Ingress' && 'turn on IAP or Cloud Armor'
        : isForAController(key) && soundsLikeGuard(key, value) && 'keep clients out';
      if (effect)
        return {
          at: origin,
          why: `the annotation ${key} of ${label(target)} may ${effect}, and has no equivalent.`,
        };
    }
  }
  return undefined;
};

const snippetForEveryHost: Finder = (...at) => {
  const found = snippetOfController(...at);
  return found && { ...found, why: found.why.replace(/\.$/, ', and has no equivalent.') };
};

const FINDERS = [annotationOfRoute, annotationOfService, tlsOptions, snippetForEveryHost];

export function unseenGuard(model: Model, rule: Rule): UnseenGuard | undefined {
  const door = model.door(rule.door);
  for (const find of FINDERS) {
    const found = door && find(model, rule, door);
    if (found) return found;
  }
  return undefined;
}
