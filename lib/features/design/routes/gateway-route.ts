import { appended, assign } from '@/lib/editing/design/field-edits';
import { apiVersionOf, manifest, namespaceUnless } from '@/lib/editing/design/naming';
import { refuse } from '@/lib/editing/design/plan';
import type { Parent, Route, RouteApi, RouteRule } from '@/lib/editing/design/route';
import type { Target, Traffic } from '@/lib/editing/design/target';
import { type Listener, listenerId } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { idOf, parseId } from '@/lib/objects/snapshot/id';
import { isKind, type Resource, type ResourceOf } from '@/lib/objects/snapshot/resource';
import { addGatewayFilter } from './gateway-filter';
import { type GatewayRule, hasDefaultMatch, readRule } from './gateway-rule';

export const TRAFFIC = {
  HTTPRoute: 'http',
  GRPCRoute: 'grpc',
  TLSRoute: 'tls',
  TCPRoute: 'tcp',
  UDPRoute: 'udp',
} as const satisfies Record<string, Traffic>;

type RouteKind = keyof typeof TRAFFIC;
type GatewayRoute = ResourceOf<RouteKind>;

const isRouteKind = (kind: string): kind is RouteKind => Object.hasOwn(TRAFFIC, kind);

function isGatewayRoute(resource: Resource): resource is GatewayRoute {
  return isRouteKind(resource.kind) && isKind(resource, resource.kind);
}

export const gatewayApi: RouteApi = {
  kindsOn(_model, { supportedKinds = [] }) {
    return Object.keys(TRAFFIC).filter((kind) => supportedKinds.includes(kind));
  },

  create({ snapshot }, { kind, namespace, name, listener, hostname, path, target }) {
    const isLayer7 = kind === 'HTTPRoute' || kind === 'GRPCRoute';
    if (!target && !isLayer7) refuse(`A ${kind} needs a backend. Drop a Service here instead.`);
    return manifest(
      { apiVersion: apiVersionOf(snapshot, kind), kind, namespace, name },
      {
        parentRefs: [defined(parentRef(namespace, listener))],
        ...((isLayer7 || kind === 'TLSRoute') && { hostnames: [hostname] }),
        rules: [newRule(kind, namespace, path, target)],
      },
    );
  },

  read: (model, resource) => (isGatewayRoute(resource) ? routeOf(model, resource) : undefined),
};

function routeOf(model: Model, resource: GatewayRoute): Route {
  const { kind, namespace, body } = resource;
  const traffic = isRouteKind(kind) ? TRAFFIC[kind] : 'http';
  const rules: GatewayRule[] = body.spec.rules ?? [];
  const parents = parentsOf(model, resource);
  const specOf = ({ field }: RouteRule) =>
    rules.find((_, position) => field === `spec.rules[${position}]`) ?? {};
  const needsRequests = (what: string) => {
    if (traffic === 'http' || traffic === 'grpc') return;
    refuse(`A ${kind} passes on whole connections, so it has no ${what}.`);
  };

  return {
    resource,
    traffic,
    hosts: ('hostnames' in body.spec && body.spec.hostnames) || [],
    parents,
    rules: rules.map((rule, position) => readRule(resource, rule, `spec.rules[${position}]`)),

    attach(listener, replaced) {
      const ref = parentRef(namespace, listener);
      if (!replaced) return appended(resource, 'spec.parentRefs', defined(ref)).edits;
      return assign(resource, replaced, { ...ref, port: undefined });
    },

    addRule(path, target) {
      if (rules.length || !target) needsRequests('further rules');
      const rule = newRule(kind, namespace, path, target);
      const matches = traffic === 'grpc' && rules.length ? { matches: [grpcMatch(path)] } : {};
      return appended(resource, 'spec.rules', { ...matches, ...rule });
    },

    addMatch(rule, path) {
      needsRequests('matches');
      // Beside a match that takes everything, another would change nothing.
      if (hasDefaultMatch(specOf(rule))) {
        const field = `${rule.field}.matches[0]`;
        return { field, edits: assign(resource, `${field}.path`, { value: path }) };
      }
      const match = traffic === 'grpc' ? grpcMatch(path) : prefixMatch(path);
      return appended(resource, `${rule.field}.matches`, match);
    },

    addBackend: (rule, target) =>
      appended(resource, `${rule.field}.backendRefs`, backendRef(namespace, target)),

    addFilter(rule, filter) {
      needsRequests('filters');
      const door = parents.map((parent) => model.door(parent.door)).find(Boolean);
      return addGatewayFilter(
        { model, resource, door, field: rule.field, spec: specOf(rule) },
        filter,
      );
    },

    repoint: (field, target) =>
      assign(resource, field, {
        group: undefined,
        kind: undefined,
        namespace: undefined,
        ...backendRef(namespace, target),
      }),
  };
}

function parentsOf(model: Model, { namespace, body }: GatewayRoute): Parent[] {
  return (body.spec.parentRefs ?? []).map((ref, position) => {
    const owner = idOf(ref.kind ?? 'Gateway', ref.namespace ?? namespace, ref.name);
    return {
      field: `spec.parentRefs[${position}]`,
      door: model.fragmentOf(owner)?.listeners[0]?.door ?? owner,
      listener: ref.sectionName && listenerId(owner, ref.sectionName),
    };
  });
}

export function parentRef(own: string, listener: Listener) {
  const { kind, namespace, name } = parseId(listener.origin.object);
  return {
    kind: kind === 'Gateway' ? undefined : kind,
    name,
    namespace: namespace === own ? undefined : namespace,
    sectionName: listener.name,
  };
}

function defined(values: Record<string, unknown>) {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

const prefixMatch = (value: string) => ({ path: { type: 'PathPrefix', value } });

const grpcMatch = (path: string) => ({ method: { service: path.slice(1).replace(/\W/g, '_') } });

export function backendRef(own: string, { name, namespace, port }: Target) {
  return { name, ...namespaceUnless(own, namespace), port };
}

function newRule(kind: string, namespace: string, path: string, target?: Target) {
  // A rule that would otherwise be `{}` spells out the default match.
  const hasMatch = kind === 'HTTPRoute' && (path !== '/' || !target);
  return {
    ...(hasMatch && { matches: [prefixMatch(path)] }),
    ...(target && { backendRefs: [backendRef(namespace, target)] }),
  };
}
