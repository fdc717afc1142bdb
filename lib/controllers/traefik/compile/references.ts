import type { Index } from '@/lib/base/collections/indexes';
import { absenceOf, assumedToExist } from '@/lib/model/absence';
import type { Stage } from '@/lib/model/fault';
import { inside, type Origin } from '@/lib/model/origin';
import { type Id, idOf, label, parseId } from '@/lib/objects/snapshot/id';
import type { Resource, ResourceOf } from '@/lib/objects/snapshot/resource';
import type { TraefikRef } from '../schemas/values';
import { isOn } from '../static/options';
import { groupsOf } from '../static/version';
import type { Build } from './build';
import { CRD_SUFFIX, internalName } from './names';
import { crossNamespace, crossProvider, noSuchObject } from './reference-faults';
import { unwatched } from './watch';

export type ReferredKind =
  | 'Middleware'
  | 'MiddlewareTCP'
  | 'TraefikService'
  | 'TLSOption'
  | 'ServersTransport'
  | 'ServersTransportTCP';

/** A reference to one of Traefik's own objects, however it is written. */
export interface Reference<K extends ReferredKind = ReferredKind> {
  kind: K;
  /** As Traefik looks it up: `shop-strip@kubernetescrd`, `auth@file`. */
  qualified: string;
  /** The name as it is written. */
  written: string;
  /** The namespace in which it was most likely meant. */
  namespace: string;
  at: Origin;
  /** Set where name and namespace are fields of their own, as in an IngressRoute. */
  namespaceAt?: Origin;
  /** Set where `at` holds several names, as an annotation does. */
  list?: readonly string[];
  /** It is written as a plain name, with no provider. */
  isPlain: boolean;
}

const byInternalName: Index<Resource> = {
  name: 'traefik-by-internal-name',
  keys: ({ group, kind, namespace, name }) =>
    group.startsWith('traefik.') ? [`${kind} ${internalName(namespace, name)}${CRD_SUFFIX}`] : [],
};

export function stageOf(kind: ReferredKind): Stage {
  if (kind === 'TLSOption') return 'rule';
  return kind.startsWith('Middleware') ? 'filter' : 'backend';
}

/** A `{ name, namespace }` in one of Traefik's objects. If it is not allowed, the router is dropped. */
export function objectReference<K extends ReferredKind>(
  build: Build,
  kind: K,
  { name, namespace: named }: TraefikRef,
  at: Origin,
  mayCross = build.installation.crd.allowCrossNamespace,
): Reference<K> {
  const own = parseId(at.object).namespace;
  const namespace = named || own;
  const isPlain = !name.includes('@');
  const reference = {
    kind,
    qualified: isPlain ? internalName(namespace, name) + CRD_SUFFIX : name,
    written: name,
    namespace,
    at: inside(at, 'name'),
    namespaceAt: inside(at, 'namespace'),
    isPlain,
  };
  const crosses = isPlain ? namespace !== own : name.endsWith(CRD_SUFFIX);
  const fault =
    crosses && !mayCross ? crossNamespace(build, reference) : crossProvider(build, reference);
  if (fault) build.drop(fault, at.object === build.route ? 'provider' : 'server');
  return reference;
}

/** A name in an annotation or an option, which must carry its provider. */
export function qualifiedReference<K extends ReferredKind>(
  kind: K,
  written: string,
  at: Origin,
  list?: readonly string[],
): Reference<K> {
  const { namespace } = parseId(at.object);
  return { kind, qualified: written, written, namespace, at, list, isPlain: false };
}

/** The object, `unknown` if it can't be seen, or undefined once the router has been dropped for it. */
export function follow<K extends ReferredKind>(
  build: Build,
  reference: Reference<K>,
): ResourceOf<K> | 'unknown' | undefined {
  const { cluster, installation } = build;
  const { kind, qualified } = reference;
  const [preferred] = groupsOf(installation.version);
  const named = cluster.lookup(kind, byInternalName, `${kind} ${qualified}`);
  const found = named.find(({ group }) => group === preferred) ?? named[0];
  if (found) {
    build.uses.add(found.id);
    const fault = unwatched(installation, installation.crd, found, stageOf(kind));
    if (fault) build.drop(fault, 'server');
    return found;
  }
  const meant = meantId(reference);
  const assumption = whyUnseen(build, reference, meant);
  build.uses.add(meant);
  if (assumption) build.assumptions.add(assumption);
  else build.drop(noSuchObject(build, reference, meant), 'server');
  return assumption ? 'unknown' : undefined;
}

/** The object that a reference most likely means, whether or not it exists. */
export function meantId({ kind, written, namespace, isPlain }: Reference): Id {
  if (isPlain) return idOf(kind, namespace, written);
  const name = written.replace(/@kubernetes\w*$/i, '');
  const isPrefixed = name.startsWith(`${namespace}-`);
  return idOf(kind, namespace, isPrefixed ? name.slice(namespace.length + 1) : name);
}

function whyUnseen({ cluster, installation }: Build, reference: Reference, meant: Id) {
  const { kind, qualified, namespace, isPlain } = reference;
  const [, provider] = qualified.split('@');
  if (!provider) return undefined;
  if (qualified.endsWith(CRD_SUFFIX)) {
    const isElsewhere = !isPlain && !qualified.startsWith(`${namespace}-`);
    // Its namespace can't be told from the name, so any that is out of sight may hold it.
    const because = absenceOf(cluster, isElsewhere ? idOf(kind, '*', qualified) : meant);
    return because && assumedToExist(isElsewhere ? `${kind}/${qualified}` : meant, because);
  }
  const isPossible =
    !/^kubernetes/i.test(provider) &&
    (installation.assumed || isOn(installation.options, `providers.${provider}`));
  return isPossible
    ? `${label(`${kind}/${qualified}`)} comes from Traefik's ${provider} provider, which is not read. It is taken to exist and to change nothing.`
    : undefined;
}
