import { appended, assign } from '@/lib/editing/design/field-edits';
import { apiVersionOf, manifest } from '@/lib/editing/design/naming';
import { refuse } from '@/lib/editing/design/plan';
import {
  isSecure,
  type Parent,
  type Route,
  type RouteApi,
  type RouteRule,
} from '@/lib/editing/design/route';
import type { Target } from '@/lib/editing/design/target';
import { takesTls } from '@/lib/editing/design/ways';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { idOf } from '@/lib/objects/snapshot/id';
import { isKind, type ResourceOf } from '@/lib/objects/snapshot/resource';
import { grammarOf } from '../compile/ingress-route';
import { installationAt, isTraefik2 } from '../compile/installation';
import { matcherText } from '../rule/print';
import { since } from '../static/version';
import { briefMatch, hostsOnly, onlyPaths, readMatch, type Syntax, withPaths } from './match-parts';
import { newMiddleware } from './middleware';

type IngressRoute = ResourceOf<'IngressRoute'>;

export function isEntryPoint(model: Model, listener: Listener): boolean {
  const isTraefik = model.door(listener.door)?.dialect.controller === 'traefik';
  return isTraefik && !listener.door.startsWith('Gateway/') && listener.protocol !== 'UDP';
}

/** Traefik drops a router that has no service, even if a middleware answers every request. */
export const NO_SERVICE = { kind: 'TraefikService', name: 'noop@internal' };

export const ingressRouteApi: RouteApi = {
  kindsOn: (model, listener) => (isEntryPoint(model, listener) ? ['IngressRoute'] : []),

  create(model, { kind, namespace, name, listener, hostname, path, target }) {
    const isV2 = isTraefik2(model, listener.door);
    const held = model.snapshot.ofKind(kind).some(({ group }) => group === 'traefik.io');
    const apiVersion = isV2 && !held ? 'traefik.containo.us/v1alpha1' : undefined;
    return manifest(
      {
        apiVersion:
          apiVersion ?? (held ? 'traefik.io/v1alpha1' : apiVersionOf(model.snapshot, kind)),
        kind,
        namespace,
        name,
      },
      {
        entryPoints: [listener.name],
        routes: [router(namespace, matcherText('Host', hostname), path, target)],
        ...(isSecure(listener) && { tls: {} }),
      },
    );
  },

  read: (model, resource) =>
    isKind(resource, 'IngressRoute') ? routeOf(model, resource) : undefined,
};

function routeOf(model: Model, resource: IngressRoute): Route {
  const { id, namespace, name } = resource;
  const { routes } = resource.body.spec;
  const hosts = [...new Set(routes.flatMap(({ match }) => argumentsOf('Host', match)))];
  const matchOf = (rule: RouteRule) => rule.matches[0]?.text ?? '';
  const parents = parentsOf(model, resource);
  const installation = parents.map(({ door }) => installationAt(model.cluster, door)).find(Boolean);
  const usual = resource.group === 'traefik.io' ? 'v3' : 'v2';
  const syntaxOf = (own?: string) =>
    installation ? grammarOf(installation, 'http', own).syntax : own === 'v2' ? own : usual;

  return {
    resource,
    traffic: 'http',
    hosts,
    parents,
    rules: routes.map(({ syntax }, position) => readRule(resource, position, syntaxOf(syntax))),

    attach: ({ name: value }, replaced) =>
      replaced?.endsWith(']')
        ? [{ type: 'set', object: id, field: replaced, value }]
        : appended(resource, 'spec.entryPoints', value).edits,

    addRule: (path, target) =>
      appended(
        resource,
        'spec.routes',
        router(namespace, hostsOnly(routes[0]?.match ?? ''), path, target),
      ),

    addMatch(rule, path) {
      const field = `${rule.field}.match`;
      const value = withPrefix(matchOf(rule), path);
      return { field, edits: [{ type: 'set', object: id, field, value }] };
    },

    addBackend: (rule, target) =>
      appended(resource, `${rule.field}.services`, serviceRef(namespace, target)),

    addFilter(rule, filter) {
      const middleware = newMiddleware(model, resource, filter, {
        name,
        prefixes: readMatch(matchOf(rule)).paths?.prefixes,
        plain: !takesTls(model, id),
        oldNames: installation && !since(installation.version, 2, 11),
      });
      const edits = [
        ...appended(resource, `${rule.field}.middlewares`, { name: middleware.name }).edits,
        ...(filter.answers && !rule.backends.length
          ? appended(resource, `${rule.field}.services`, NO_SERVICE).edits
          : []),
      ];
      return { edits: [...edits, middleware.edit], object: middleware.object, field: '' };
    },

    repoint: (field, target) =>
      assign(resource, field, {
        kind: undefined,
        ...serviceRef(namespace, target),
        namespace: undefined,
      }),
  };
}

function parentsOf(model: Model, { id, body }: IngressRoute): Parent[] {
  const { entryPoints = [] } = body.spec;
  const reached = new Set(model.rulesOf(id).map((rule) => rule.door));
  const all = model.listeners().filter((listener) => isEntryPoint(model, listener));
  const listeners = reached.size ? all.filter(({ door }) => reached.has(door)) : all;
  if (!entryPoints.length) return [...reached].map((door) => ({ field: 'spec.entryPoints', door }));
  return entryPoints.flatMap((name, position) => {
    const field = `spec.entryPoints[${position}]`;
    const named = listeners.filter((listener) => listener.name === name);
    if (!named.length) return [...reached].map((door) => ({ field, door }));
    return named.map(({ door, id: listener }) => ({ field, door, listener }));
  });
}

function readRule({ namespace, body }: IngressRoute, position: number, syntax: Syntax): RouteRule {
  const { match = '', middlewares = [], services = [] } = body.spec.routes[position] ?? {};
  const field = `spec.routes[${position}]`;
  const paths = argumentsOf('Path(?:Prefix)?', match);
  return {
    field,
    syntax,
    paths: paths.length ? paths : ['/'],
    matches: [{ field: `${field}.match`, text: match, brief: briefMatch(match) }],
    filters: middlewares.map((ref, index) => ({
      field: `${field}.middlewares[${index}]`,
      text: ref.name,
      refers: idOf('Middleware', ref.namespace ?? namespace, ref.name),
    })),
    backends: services.map((ref, index) => ({
      field: `${field}.services[${index}]`,
      target: idOf(ref.kind ?? 'Service', ref.namespace ?? namespace, ref.name),
      port: ref.port,
      weight: ref.weight ?? 1,
    })),
  };
}

function argumentsOf(matcher: string, match: string): string[] {
  const calls = match.matchAll(new RegExp(`\\b${matcher}\\(\\s*[\`"]([^\`"]*)`, 'g'));
  return [...calls].map(([, value = '']) => value);
}

/** A rule for every path is narrowed to the prefix. Any other takes it besides its own. */
function withPrefix(match: string, prefix: string): string {
  const { paths } = readMatch(match);
  if (!paths) refuse("The form can't show this rule's paths. Add one in its rule text.");
  const prefixes = [...paths.prefixes.filter((each) => each !== '/'), prefix];
  return withPaths(match, { exact: paths.exact, prefixes });
}

export function serviceRef(own: string, { name, namespace, port }: Target) {
  if (own !== namespace) {
    refuse(
      `By default, Traefik lets an IngressRoute reach only Services in its namespace, ${own}.`,
    );
  }
  return { name, port };
}

function router(namespace: string, hosts: string, path: string, target?: Target) {
  return {
    kind: 'Rule',
    match: hosts && path === '/' ? hosts : onlyPaths(hosts, { exact: [], prefixes: [path] }),
    ...(target && { services: [serviceRef(namespace, target)] }),
  };
}
