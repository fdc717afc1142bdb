import type { Mapping } from '@/lib/base/data';
import { each, mapping, mappings, respelt } from '@/lib/editing/old-spelling';
import type { Upgrader } from '@/lib/editing/upgrade';
import { labelSelector } from '@/lib/objects/schemas/values';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { NAMESPACE_LABEL, selects } from '@/lib/objects/snapshot/selector';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { GATEWAY_API } from '../group';
import { upgradedRules } from './route-rules';

const OLD_ROUTES = ['HTTPRoute', 'TLSRoute', 'TCPRoute', 'UDPRoute'];
export const OLD_GATEWAY_KINDS = ['GatewayClass', 'Gateway', ...OLD_ROUTES];

/** Tutorials' objects often have today's apiVersion and the first draft's fields. */
const OLD_FIELDS =
  /"(controller|certificateRef|forwardTo)":|"routes":\{|"type":"Prefix"|"values":\{/;

export function isOldGatewayApi(snapshot: Snapshot, resource: Resource): boolean {
  const { kind, group, refusals, raw } = resource;
  if (!OLD_GATEWAY_KINDS.includes(kind)) return false;
  if (
    group === 'networking.x-k8s.io' ||
    (refusals.length > 0 && OLD_FIELDS.test(JSON.stringify(raw.spec ?? {})))
  )
    return true;
  return OLD_ROUTES.includes(kind) && parentsOf(snapshot, resource).length > 0;
}

const specOf = ({ raw }: Resource) => mapping(raw.spec);

/** In the first draft a Gateway picked its routes by label. Now a route names its Gateway. */
function parentsOf(
  snapshot: Snapshot,
  route: Resource,
): { gateway: Resource; sections: string[] }[] {
  if (specOf(route).parentRefs) return [];
  return snapshot.ofKind('Gateway').flatMap((gateway) => {
    const listeners = mappings(specOf(gateway).listeners);
    const sections = listeners.flatMap((listener, n) =>
      picks(snapshot, gateway, listener, route) ? (namesOf(listeners)[n] ?? []) : [],
    );
    return sections.length && accepts(route, gateway) ? { gateway, sections } : [];
  });
}

function picks(
  snapshot: Snapshot,
  gateway: Resource,
  { routes }: Mapping,
  route: Resource,
): boolean {
  const { kind, selector, namespaces } = mapping(routes);
  const matches = (written: unknown, labels: Record<string, string>) => {
    const { data } = labelSelector.safeParse(written ?? {});
    return data !== undefined && selects(data, labels);
  };
  if (kind !== route.kind || !matches(selector, route.labels)) return false;
  const { from = 'Same', selector: ofNamespace } = mapping(namespaces);
  if (from !== 'Selector') return from === 'All' || route.namespace === gateway.namespace;
  return matches(ofNamespace, {
    ...snapshot.get(idOf('Namespace', '', route.namespace))?.labels,
    [NAMESPACE_LABEL]: route.namespace,
  });
}

function accepts(route: Resource, gateway: Resource): boolean {
  const { allow, gatewayRefs } = mapping(specOf(route).gateways);
  if (allow !== 'FromList') return allow === 'All' || route.namespace === gateway.namespace;
  return mappings(gatewayRefs).some(
    ({ name, namespace }) => name === gateway.name && namespace === gateway.namespace,
  );
}

function namesOf(listeners: Mapping[]): string[] {
  const protocols = listeners.map(({ protocol }) => String(protocol).toLowerCase());
  return listeners.map(({ name }, n) => {
    const protocol = protocols[n] ?? '';
    return typeof name === 'string'
      ? name
      : protocols.indexOf(protocol) === n
        ? protocol
        : `${protocol}-${n + 1}`;
  });
}

function upgradedGatewayApi(snapshot: Snapshot, resource: Resource): Mapping {
  const upgrade =
    resource.kind === 'GatewayClass'
      ? classSpec
      : resource.kind === 'Gateway'
        ? gatewaySpec
        : routeSpec;
  return respelt(resource, `${GATEWAY_API}/v1`, upgrade(specOf(resource), resource, snapshot));
}

function classSpec({ controller, parametersRef, ...spec }: Mapping): Mapping {
  const { scope, ...reference } = mapping(parametersRef);
  return {
    controllerName: controller,
    ...spec,
    parametersRef: parametersRef ? reference : undefined,
  };
}

function gatewaySpec(spec: Mapping): Mapping {
  const names = namesOf(mappings(spec.listeners));
  const listeners = each(spec.listeners, ({ routes, tls, ...listener }, n) => {
    const { certificateRef, routeOverride, ...rest } = mapping(tls);
    const { group, kind, ...secret } = mapping(certificateRef);
    const reference = !kind || kind === 'Secret' ? secret : { group, kind, ...secret };
    const { namespaces } = mapping(routes);
    return {
      name: names[n],
      ...listener,
      tls: tls && { ...rest, certificateRefs: certificateRef ? [reference] : rest.certificateRefs },
      allowedRoutes: namespaces ? { namespaces } : listener.allowedRoutes,
    };
  });
  return { ...spec, listeners };
}

function routeSpec(
  { gateways, tls, ...spec }: Mapping,
  route: Resource,
  snapshot: Snapshot,
): Mapping {
  const parentRefs = parentsOf(snapshot, route).flatMap(({ gateway, sections }) => {
    const parent = {
      name: gateway.name,
      namespace: gateway.namespace === route.namespace ? undefined : gateway.namespace,
    };
    return sections.length === mappings(specOf(gateway).listeners).length
      ? parent
      : sections.map((sectionName) => ({ ...parent, sectionName }));
  });
  const snis = mappings(spec.rules).flatMap(({ matches }) =>
    mappings(matches).flatMap((match) => match.snis ?? []),
  );
  return {
    parentRefs: parentRefs.length ? parentRefs : undefined,
    hostnames: snis.length ? snis : undefined,
    ...spec,
    rules: upgradedRules(snapshot, route, spec.rules),
  };
}

export const upgrader: Upgrader = {
  isOld: ({ snapshot }, resource) => isOldGatewayApi(snapshot, resource),
  upgraded: ({ snapshot }, resource) => upgradedGatewayApi(snapshot, resource),
  companions({ snapshot }, resource) {
    const gatewaysOf = (route: Resource) =>
      parentsOf(snapshot, route).map(({ gateway }) => gateway);
    if (resource.kind !== 'Gateway') return gatewaysOf(resource);
    const className = String(specOf(resource).gatewayClassName);
    return [
      snapshot.get(idOf('GatewayClass', '', className)) ?? resource,
      ...OLD_GATEWAY_KINDS.flatMap((kind) =>
        snapshot.ofKind(kind).filter((one) => gatewaysOf(one).includes(resource)),
      ),
    ];
  },
  order: OLD_GATEWAY_KINDS,
};
