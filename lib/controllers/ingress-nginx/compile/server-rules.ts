import { entriesOf } from '@/lib/apis/ingress/paths';
import type { Filter } from '@/lib/model/filter';
import { ALWAYS, condition } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { backendOf, controllersDefault } from './backend';
import { branchesOf } from './canary';
import type { Context } from './context';
import { BEFORE_LOCATIONS, priorityOfPath } from './dialect';
import { filtersOf, fixedRedirect } from './filters';
import { type Draft, place, type Site } from './placement';
import { hasServer } from './server';

/** The rules that belong to a host and not to a path. Each comes from the Ingress that causes it. */
export function serverRules(context: Context, site: Site): Rule[] {
  const { id } = context.ingress;
  const { server, host } = site;
  if (!server) return [];
  const drafts = [
    ...(server.first === id && host && !server.hasRoot ? fallback(context, site) : []),
    ...(server.appRoot?.origin.object === id ? [appRoot(server.appRoot)] : []),
  ];
  return [
    ...place(context, site, drafts),
    ...(host && server.wwwRedirect?.object === id
      ? wwwRedirect(context, site, server.wwwRedirect)
      : []),
  ];
}

/** An Ingress with nothing but a default backend gives it to the catch-all, ahead of any rule for `/`. */
export function catchAllDefault(context: Context): Draft[] {
  const drafts = defaultBackend(context, {}, true);
  return drafts.map((draft) => ({ ...draft, priority: priorityOfPath(1.25) }));
}

function defaultBackend(
  context: Context,
  { server }: Pick<Site, 'server'>,
  plain: boolean,
): Draft[] {
  const spec = context.ingress.body.spec.defaultBackend;
  if (!spec?.service) return [];
  const origin = { object: context.ingress.id, field: 'spec.defaultBackend' };
  const { backend } = backendOf(context, spec, origin);
  return branchesOf(context, spec, backend).map(({ when = ALWAYS, backends }, order) => ({
    origin,
    match: when,
    order,
    implicit: true,
    backends,
    filters: (scheme) => filtersOf(context, { path: '/', scheme, server, backend, plain }),
  }));
}

/** What no path of a named host takes is treated by the annotations of the host's oldest Ingress. */
function fallback(context: Context, { host, hostField = 'spec', server }: Site): Draft[] {
  const own = defaultBackend(context, { server }, false);
  if (own.length) return own;
  const origin = { object: context.ingress.id, field: hostField };
  const backend = controllersDefault(context.cluster, context.installation);
  const hasPaths = entriesOf(context.ingress).some(
    (entry) => entry.host === host && entry.backend.service,
  );
  const hasSnippet = server?.snippet?.object === context.ingress.id;
  const notFound: Filter = {
    type: 'respond',
    status: 404,
    reason: `It has no path for this request on ${host}.`,
    origin,
    name: 'Default backend',
  };
  return [
    {
      origin,
      match: ALWAYS,
      implicit: true,
      isNotable: fixedRedirect(context) !== undefined || (hasSnippet && !hasPaths),
      backends: backend && [backend],
      filters: (scheme) => [
        ...filtersOf(context, { path: '/', scheme, server, backend }),
        ...(backend ? [] : [notFound]),
      ],
    },
  ];
}

function appRoot({ value, origin }: { value: string; origin: Origin }): Draft {
  return {
    origin,
    match: condition('path', { kind: 'exact', value: '/' }),
    priority: BEFORE_LOCATIONS,
    filters: () => [
      { type: 'redirect-to', status: 302, location: value, origin, name: 'app-root' },
    ],
  };
}

function wwwRedirect(context: Context, { host, server }: Site, origin: Origin): Rule[] {
  const twin = host.startsWith('www.') ? host.slice(4) : `www.${host}`;
  if (hasServer(context.cluster, context.installation, twin)) return [];
  const status = context.installation.config.redirectCode;
  const redirect = {
    type: 'redirect',
    status,
    hostname: host,
    explicitPort: true,
    dropFinalSlash: true,
    origin,
    name: 'from-to-www-redirect',
  } as const;
  const site = {
    host: twin,
    server: server && { ...server, aliases: { names: [] }, passthrough: false },
  };
  return place(context, site, [
    { origin, match: ALWAYS, priority: BEFORE_LOCATIONS, filters: () => [redirect] },
  ]);
}
