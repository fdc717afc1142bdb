import { counted, listed } from '@/lib/base/text/sentence';
import type { Filter } from '@/lib/model/filter';
import { inside, type Origin } from '@/lib/model/origin';
import { type Id, label } from '@/lib/objects/snapshot/id';
import type { MiddlewareSpec } from '../../schemas/middleware';
import type { TraefikRef } from '../../schemas/values';
import { since } from '../../static/version';
import type { Build } from '../build';
import { cycle, dropped } from '../reference-faults';
import { follow, objectReference, type Reference } from '../references';
import { backendsOf } from '../services/tree';
import { AUTH_MIDDLEWARES } from './auth';
import { ENCODING_MIDDLEWARES } from './encoded';
import { addressGate, GATE_MIDDLEWARES, limit, OTHER_MIDDLEWARES } from './gates';
import { HEADER_MIDDLEWARES } from './headers';
import type { Kinds, Site, Step } from './kind';
import { PATH_MIDDLEWARES } from './paths';
import { REDIRECT_MIDDLEWARES } from './redirects';

type Type = Exclude<keyof MiddlewareSpec, 'chain' | 'errors'>;

const KINDS: Kinds<Type> = {
  ...PATH_MIDDLEWARES,
  ...REDIRECT_MIDDLEWARES,
  ...HEADER_MIDDLEWARES,
  ...AUTH_MIDDLEWARES,
  ...GATE_MIDDLEWARES,
  ...ENCODING_MIDDLEWARES,
  ...OTHER_MIDDLEWARES,
};

const isType = (key: string): key is Type => Object.hasOwn(KINDS, key);

/** The filters of a `middlewares` list in one of Traefik's objects. */
export function listedFilters(
  build: Build,
  refs: readonly TraefikRef[] | undefined,
  owner: Origin,
  trail: readonly Id[] = [],
  mayCross?: boolean,
): Filter[] {
  return (refs ?? []).flatMap((ref, n) => {
    const at = inside(owner, 'middlewares', n);
    return filtersOf(build, objectReference(build, 'Middleware', ref, at, mayCross), trail);
  });
}

/** What a Middleware does, with chains laid flat. `trail` is the objects that led to it. */
export function filtersOf(
  build: Build,
  reference: Reference<'Middleware'>,
  trail: readonly Id[] = [],
): Filter[] {
  const middleware = build.step() ? follow(build, reference) : undefined;
  if (!middleware) return [];
  if (middleware === 'unknown') return [unseen(reference)];
  const { id, body } = middleware;
  if (trail.includes(id)) return build.drop(cycle(build, reference, trail, id), 'server');

  const { chain, errors } = body.spec;
  const types = Object.keys(body.spec);
  const whole = siteOf(build, { object: id, field: 'spec' });
  if (!types.length) whole.refuse('is empty', 'Give it a type, such as stripPrefix.');
  if (types.length > 1)
    whole.refuse(`is ${listed(types)} at once`, 'Make one Middleware of each, and list them all.');

  const own = types.filter(isType).flatMap((type) => {
    const site = siteOf(build, inside(whole.at, type));
    return named(stepsOf(type, body.spec[type], site), site.at);
  });
  // Before 3.7 a chain could reach into any namespace.
  const mayCross = since(build.installation.version, 3, 7) ? undefined : true;
  const chained = listedFilters(
    build,
    chain?.middlewares,
    inside(whole.at, 'chain'),
    [...trail, id],
    mayCross,
  );
  return [...own, ...chained, ...(errors ? errorPages(build, errors, id, trail) : [])];
}

function stepsOf<K extends Type>(type: K, spec: MiddlewareSpec[K], site: Site): Step[] {
  return spec ? KINDS[type](spec, site) : [];
}

function errorPages(
  build: Build,
  { service = { name: '' }, status = [] }: NonNullable<MiddlewareSpec['errors']>,
  id: Id,
  trail: readonly Id[],
): Filter[] {
  const at = { object: id, field: 'spec.errors' };
  const pages = backendsOf(build, service, inside(at, 'service'), [...trail, id]);
  for (const { target } of pages) build.uses.add(target);
  const summary = `Shows a page from ${service.name} for a response with status ${listed(status, 'or')}.`;
  return named([{ type: 'opaque', summary, uncertain: false }], at);
}

export function streamFilters(
  build: Build,
  refs: readonly TraefikRef[] = [],
  owner: Origin,
): Filter[] {
  return refs.flatMap((ref, n) => {
    const reference = objectReference(build, 'MiddlewareTCP', ref, inside(owner, 'middlewares', n));
    const middleware = follow(build, reference);
    if (!middleware) return [];
    if (middleware === 'unknown') return [unseen(reference)];
    const { ipAllowList, ipWhiteList, inFlightConn } = middleware.body.spec;
    const [type = ''] = Object.keys(middleware.body.spec);
    const site = siteOf(build, { object: middleware.id, field: type ? `spec.${type}` : 'spec' });
    const list = ipAllowList ?? ipWhiteList;
    if (list) return named(addressGate(list, site, 0), site.at);
    if (!inFlightConn) return site.refuse('is empty', 'Give it a type, such as ipAllowList.');
    const most = counted(inFlightConn.amount ?? 0, 'connection');
    return named(limit(`be one of at most ${most} from its client`, 0), site.at);
  });
}

function named(steps: Step[], origin: Origin): Filter[] {
  return steps.map((step) => ({ ...step, origin, name: label(origin.object) }));
}

function unseen({ kind, written, at }: Reference): Filter {
  const summary = `${kind} ${written} can't be seen, and is taken to let the request pass unchanged.`;
  return { type: 'opaque', summary, uncertain: true, origin: at, name: `${kind} ${written}` };
}

function siteOf(build: Build, at: Origin): Site {
  const refuse = (why: string, advice: string, field?: string) =>
    build.drop(
      {
        code: 'middleware-invalid',
        stage: 'filter',
        severity: 'error',
        origin: field ? inside(at, field) : at,
        message: `${dropped(build.route)}, since ${label(at.object)} ${why}. ${advice}`,
      },
      'server',
    );
  return { build, at, refuse };
}
