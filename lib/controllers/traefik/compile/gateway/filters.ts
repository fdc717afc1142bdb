import type { RouteContext } from '@/lib/apis/gateway-api/context';
import { filterOf } from '@/lib/apis/gateway-api/filters';
import type { HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
import type { Fault } from '@/lib/model/fault';
import type { Filter, PathChange } from '@/lib/model/filter';
import { inside, type Origin } from '@/lib/model/origin';
import { removing, setting } from '@/lib/model/remedy';
import { idOf, label } from '@/lib/objects/snapshot/id';
import type { Build } from '../build';
import { filtersOf } from '../middlewares/filters';
import { CRD_SUFFIX } from '../names';
import type { Reference, ReferredKind } from '../references';
import { outsideNamespaces, providerOff } from '../watch';

const FOR_HTTP = [
  'RequestHeaderModifier',
  'ResponseHeaderModifier',
  'RequestRedirect',
  'URLRewrite',
  'ExtensionRef',
];
const FOR_GRPC = ['RequestHeaderModifier', 'ExtensionRef'];

/** A rule's or a backend's filters. If Traefik can't make one of them, it answers 500 and runs none. */
export function gatewayFilters(
  build: Build,
  specs: readonly HttpFilter[] = [],
  owner: Origin,
  prefix: string,
  context: RouteContext,
) {
  const at = (n: number) => inside(owner, 'filters', n);
  const [fault] = specs.flatMap((spec, n) => unsupported(build, spec, at(n), context) ?? []);
  if (fault) return { filters: [], fault };
  const filters = specs.flatMap((spec, n) => {
    const name = spec.extensionRef?.name;
    if (name === undefined) return [asTraefikRunsIt(filterOf(spec, at(n), prefix, context))];
    return filtersOf(
      build,
      extensionReference('Middleware', context.namespace, name, inside(at(n), 'extensionRef')),
    );
  });
  return { filters };
}

/** Unlike the other providers, this one leaves the dots in a name, so it can't find such an object. */
export function extensionReference<K extends ReferredKind>(
  kind: K,
  namespace: string,
  name: string,
  at: Origin,
): Reference<K> {
  const isPlain = kind !== 'TraefikService' || !name.includes('@');
  const qualified = isPlain ? `${namespace}-${name}${CRD_SUFFIX}` : name;
  return { kind, qualified, written: name, namespace, at: inside(at, 'name'), isPlain };
}

/** Why the Gateway provider can't hand one of Traefik's kinds over to the CRD provider. */
export function notHandedOver(
  { installation }: Build,
  kind: ReferredKind,
  namespace: string,
  name: string,
) {
  const object = { id: idOf(kind, namespace, name), namespace };
  return (
    providerOff(installation, installation.crd, object) ??
    outsideNamespaces(installation, installation.crd, object)
  );
}

function unsupported(
  build: Build,
  spec: HttpFilter,
  origin: Origin,
  { namespace }: RouteContext,
): Fault | undefined {
  const refusal = (at: Origin, why: string, remedies?: Fault['remedies']): Fault => ({
    code: 'filter-unsupported',
    stage: 'filter',
    severity: 'error',
    origin: at,
    message: `Traefik answers 500 for a rule of ${label(origin.object)}, since ${why}`,
    remedies,
  });
  const { type, extensionRef, urlRewrite } = spec;
  if (!(origin.object.startsWith('GRPCRoute/') ? FOR_GRPC : FOR_HTTP).includes(type)) {
    const mayGo = type !== 'ExternalAuth';
    const instead = type === 'RequestMirror' ? 'a mirroring TraefikService' : 'a Middleware';
    return refusal(
      origin,
      `it does not support the filter ${type}. Use ${instead} in its place.`,
      () => (mayGo ? [removing(`Remove the ${type} filter`, origin)] : []),
    );
  }
  if (type === 'URLRewrite' && !urlRewrite?.path && !urlRewrite?.hostname)
    return refusal(origin, 'its URLRewrite changes nothing. Remove it.', () => [
      removing('Remove the filter', origin),
    ]);
  if (!extensionRef) return undefined;
  const { group, kind, name } = extensionRef;
  if (group === 'traefik.io' && kind === 'Middleware') {
    const fault = notHandedOver(build, 'Middleware', namespace, name);
    return fault && { ...fault, stage: 'filter' };
  }
  const at = inside(origin, 'extensionRef');
  return refusal(
    at,
    `it knows no filter of kind ${kind} in group "${group}". Name a Middleware in group traefik.io.`,
    () => [
      setting('Name a Middleware in group traefik.io', at, {
        group: 'traefik.io',
        kind: 'Middleware',
        name,
      }),
    ],
  );
}

function asTraefikRunsIt(filter: Filter): Filter {
  const joined = (path?: PathChange) => (path?.kind === 'prefix' ? { ...path, joins: true } : path);
  if (filter.type === 'headers') return { ...filter, onReturn: filter.of === 'response' };
  if (filter.type === 'rewrite') return { ...filter, path: joined(filter.path) };
  if (filter.type !== 'redirect') return filter;
  return {
    ...filter,
    path: joined(filter.path),
    asSent: true,
    explicitPort: filter.port !== undefined,
  };
}
