import { isTypoOf, nearNames } from '@/lib/base/text/nearest';
import { notFound } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import type { Code, Fault, Remedy } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { removing, renamed, setting } from '@/lib/model/remedy';
import type { Edit } from '@/lib/objects/manifests/edit';
import { labelsForCopy } from '@/lib/objects/manifests/managed-by';
import { type Id, label, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { configuring } from '../static/amend';
import { detectsServiceCycles } from '../static/version';
import type { Build } from './build';
import type { Installation } from './installation';
import { CRD_SUFFIX, internalName } from './names';
import { meantId, type Reference, stageOf } from './references';

/** Begins the message of a fault that costs a route its router. */
export function dropped(route: Id): string {
  return /^(Deployment|DaemonSet|StatefulSet)\//.test(route)
    ? 'Traefik drops every route on an entry point'
    : `Traefik drops a route of ${label(route)}`;
}

/** A fault that holds only by the Helm chart's defaults is no certain error. */
export function byConfiguration({ assumed }: Installation, fault: Fault): Fault {
  if (!assumed) return fault;
  const message = `${fault.message} Traefik's own configuration can't be seen, and may allow it.`;
  return { ...fault, severity: 'warning', message };
}

export function noSuchObject({ cluster, route }: Build, reference: Reference, meant: Id): Fault {
  const { kind, written, at, isPlain } = reference;
  const [, provider] = written.split('@');
  const who = at.object === route ? 'it' : label(at.object);
  const isRefused = cluster.any(meant)?.refusals.length;
  const why =
    isPlain || isRefused
      ? notFound(cluster, meant)
      : `${who} names the ${kind} ${written}, which does not exist`;
  const isForeign = provider && !/^kubernetes/i.test(provider);
  const advice = isForeign
    ? `Traefik runs without a ${provider} provider.`
    : isPlain
      ? 'Create it, or correct the name.'
      : `Here a ${kind} is written as NAMESPACE-NAME${CRD_SUFFIX}.`;
  const [near] = isForeign || isRefused ? [] : lookalikes(cluster, reference, 'own-namespace');
  return {
    code: NOT_FOUND[kind],
    stage: stageOf(kind),
    severity: 'error',
    origin: at,
    related: [meant],
    message: `${dropped(route)}, since ${why}. ${advice}${near ? ` Did you mean ${spelling(reference, near)}?` : ''}`,
    remedies: (now) =>
      lookalikes(now, reference, 'anywhere')
        .slice(0, 3)
        .flatMap((one) => renaming(reference, one)),
  };
}

/** Likeliest first. A compiler may look only in one namespace, so that others' changes spare it. */
const NOT_FOUND: Record<Reference['kind'], Code> = {
  Middleware: 'middleware-not-found',
  MiddlewareTCP: 'middleware-not-found',
  TLSOption: 'tls-option-not-found',
  TraefikService: 'traefik-service-not-found',
  ServersTransport: 'servers-transport-not-found',
  ServersTransportTCP: 'servers-transport-not-found',
};

function lookalikes(cluster: Cluster, reference: Reference, where: 'own-namespace' | 'anywhere') {
  const { kind, namespace, written } = reference;
  const all = cluster.list(kind, where === 'anywhere' ? undefined : namespace);
  const own = all.filter((one) => one.namespace === namespace);
  const { name } = parseId(meantId(reference));
  const spelt = internalName('', written.replace(/@.*/, ''));
  const near = nearNames(
    name,
    own.map((one) => one.name),
  );
  const fullName = (one: Resource) => internalName(one.namespace, one.name);
  const nearFull = reference.isPlain ? [] : nearNames(spelt, all.map(fullName));
  const found = [
    ...all.filter((one) => fullName(one) === spelt),
    ...own.filter((one) => one.name === name),
    ...all.filter((one) => one.name === name),
    ...near.flatMap((other) => own.filter((one) => one.name === other)),
    ...nearFull.flatMap((other) => all.filter((one) => fullName(one) === other)),
  ];
  return [...new Set<Resource>(found)];
}

function spelling({ isPlain }: Reference, { namespace, name }: Resource): string {
  return isPlain ? name : internalName(namespace, name) + CRD_SUFFIX;
}

function renaming(reference: Reference, meant: Resource): Remedy[] {
  const { name } = parseId(meantId(reference));
  const isInFull = isTypoOf(
    reference.written.replace(/@.*/, ''),
    internalName(meant.namespace, meant.name),
  );
  return referring(reference, meant).map((remedy) =>
    isInFull ? remedy : renamed(name, meant.name, remedy),
  );
}

function referring(reference: Reference, meant: Resource): Remedy[] {
  const { at, namespaceAt, list, written, isPlain, namespace } = reference;
  const name = spelling(reference, meant);
  const title = `Use ${label(meant.id)}`;
  if (list)
    return [setting(title, at, list.map((one) => (one === written ? name : one)).join(','))];
  if (!isPlain || meant.namespace === namespace) return [setting(title, at, name)];
  if (!namespaceAt) return [];
  return [{ title, edits: [set(at, name), set(namespaceAt, meant.namespace)] }];
}

function set(at: Origin, value: unknown): Edit {
  return { type: 'set', ...at, value };
}

export function allowingCrossNamespace({ options }: Installation): Remedy[] {
  const key = 'providers.kubernetesCRD.allowCrossNamespace';
  return configuring('Let Traefik follow references across namespaces', options, key, true);
}

export function crossNamespace({ installation, route }: Build, reference: Reference): Fault {
  const { kind, written, at, namespaceAt = at, isPlain } = reference;
  const target = meantId(reference);
  const own = parseId(at.object).namespace;
  const { name } = parseId(target);
  const what = isPlain
    ? `${label(target)} is in another namespace`
    : `${written} counts as a reference to another namespace`;
  const local = (now: Cluster): Remedy[] => {
    const title = `Use ${kind} ${own}/${name}`;
    if (now.get(kind, own, name))
      return [isPlain ? removing(title, namespaceAt) : setting(title, at, name)];
    return isPlain ? copying(now.any(target), own, namespaceAt) : [];
  };
  return byConfiguration(installation, {
    code: 'cross-namespace-not-allowed',
    stage: stageOf(kind),
    severity: 'error',
    origin: isPlain ? namespaceAt : at,
    related: [target, installation.id],
    message: `${dropped(route)}, since ${what} and allowCrossNamespace is off. Use a ${kind} in namespace ${own}, or turn that option on.`,
    remedies: (now) => [...local(now), ...allowingCrossNamespace(installation)],
  });
}

/** Narrower than opening every namespace to every other, if the object refers to nothing itself. */
function copying(original: Resource | undefined, namespace: string, namespaceAt: Origin): Remedy[] {
  const spec = original?.raw.spec;
  if (!original || /"(\w*[sS]ecret\w*|name)":/.test(JSON.stringify(spec))) return [];
  const { kind, name, raw } = original;
  const metadata = { name, namespace, ...labelsForCopy(original) };
  const edits: Edit[] = [
    { type: 'create', manifest: { apiVersion: raw.apiVersion, kind, metadata, spec } },
    { type: 'remove', ...namespaceAt },
  ];
  return [{ title: `Copy ${kind} ${qualifiedName(original.id)} to namespace ${namespace}`, edits }];
}

export function crossProvider(build: Build, reference: Reference): Fault | undefined {
  const { installation, provider, route } = build;
  const { kind, written, at, isPlain } = reference;
  const allowed = provider.crossProviderNamespaces;
  const { namespace } = parseId(at.object);
  if (isPlain || !allowed || allowed.includes(namespace)) return undefined;
  const key = `providers.${provider.name}.crossProviderNamespaces`;
  return {
    code: 'cross-provider-not-allowed',
    stage: stageOf(kind),
    severity: 'error',
    origin: at,
    related: [installation.id],
    message: `${dropped(route)}, since namespace ${namespace} may not use names with a provider, such as ${written}. Add it to ${key}.`,
    remedies: () =>
      configuring(`Allow them in namespace ${namespace}`, installation.options, key, [
        ...allowed,
        namespace,
      ]),
  };
}

/** `trail` leads from the route to the object that refers back to `again`. */
export function cycle(
  { route, installation }: Build,
  { kind, at }: Reference,
  trail: readonly Id[],
  again: Id,
): Fault {
  const loop = [...trail.slice(trail.indexOf(again)), again];
  const effect =
    kind === 'TraefikService' && !detectsServiceCycles(installation.version)
      ? `This version of Traefik hangs on a route of ${label(route)} and loads no further change to any route`
      : dropped(route);
  return {
    code: 'reference-cycle',
    stage: stageOf(kind),
    severity: 'error',
    origin: at,
    related: loop.slice(1),
    message: `${effect}, since ${label(again)} leads back to itself: ${loop.map(qualifiedName).join(' → ')}. Remove one of these references.`,
  };
}
