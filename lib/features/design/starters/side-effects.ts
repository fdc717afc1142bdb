import { unique, uniqueBy } from '@/lib/base/collections/group';
import { listed } from '@/lib/base/text/sentence';
import type { Site } from '@/lib/editing/design/editor';
import {
  asksLogin,
  atPath,
  follow,
  locationOf,
  openWaysTo,
  pathAt,
  rulesTo,
  sendsTo,
  signedIn,
  usualFirst,
  type Way,
  waysThrough,
} from '@/lib/editing/design/ways';
import { hostsOf, patternsFor } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import type { Rule } from '@/lib/model/rule';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { authenticationOf } from '@/lib/routing/guards/authentication';
import type { Journey } from '@/lib/routing/walk/walk';
import { inWords } from './proof';

/** Each of them costs a few traces, at every key stroke in the dialog. */
const MAX_RULES = 500;

/** What else a starter's requests may have. */
export interface Focus {
  path?: string;
  headers?: TraceRequest['headers'];
  /** A Service that is meant to get the requests of every rule of the route. */
  proxy?: Id;
}

function named(ways: readonly Way[]): string {
  const first = uniqueBy(ways.toSorted(usualFirst), ({ rule }) => rule.route);
  return listed(first.map(({ rule, request }) => `${label(rule.route)} (${inWords(request)})`));
}

/** The rules that shared a host with these routes, their own among them. */
function rulesBeside(before: Model, after: Model, routes: readonly Id[]): Rule[] {
  const hosts = routes.flatMap((id) => after.rulesOf(id)).flatMap(({ match }) => hostsOf(match));
  return unique(hosts.flatMap(patternsFor))
    .flatMap((host) => before.rulesForHost(host).slice(0, MAX_RULES))
    .filter(({ implicit }) => !implicit)
    .slice(0, MAX_RULES);
}

const targetsOf = ({ winner }: Journey) => winner?.backends.map(({ target }) => target) ?? [];

/** The requests that these routes now take from other routes, or from their rules for other Services. */
export function takenFromOthers(
  before: Model,
  after: Model,
  routes: Id[],
  service: Id,
  focus: Focus,
): string[] {
  const neighbours = rulesBeside(before, after, routes).filter(
    (rule) => !routes.includes(rule.route) || !sendsTo(rule, service),
  );
  const taken = unique([undefined, focus.path])
    .flatMap((path) => waysThrough(before, neighbours, path))
    .map(({ request, ...way }) => ({
      ...way,
      request: { ...request, headers: { ...request.headers, ...focus.headers } },
    }))
    .filter(({ request }) => {
      const [was, is] = [follow(before, request), follow(after, request)];
      if (!routes.includes(is.winner?.route ?? '')) return false;
      if (!routes.includes(was.winner?.route ?? '')) return true;
      // An edit moves a route's rules about, so they are told apart by where they send.
      const meant = [...targetsOf(was), focus.proxy];
      return (
        !locationOf(is) &&
        !targetsOf(was).includes(service) &&
        targetsOf(is).some((target) => !meant.includes(target))
      );
    });
  return taken.length ? [`This also takes requests away from ${named(taken)}.`] : [];
}

/** With one regex on a host, ingress-nginx reads all its paths as regexes, which have no end. */
export function widened({ model, route, service }: Site, after: Model): string[] {
  const others = rulesBeside(model, model, [route.resource.id]).filter(
    (rule) => !sendsTo(rule, service),
  );
  const gained = waysThrough(model, others).flatMap((way) => {
    const request = atPath(way.request, `${way.journey.request.path}x`);
    const goesThere = (state: Model) =>
      targetsOf(follow(state, request)).join() === targetsOf(way.journey).join();
    return goesThere(after) && !goesThere(model) ? { ...way, request } : [];
  });
  return gained.length
    ? [
        `Other paths of the host then match as regexes, which gives further requests to ${named(gained)}.`,
      ]
    : [];
}

function openWays(model: Model, service: Id, paths: readonly string[]): Way[] {
  const rules = rulesTo(model, service)
    .slice(0, MAX_RULES)
    .filter((rule) => authenticationOf(model, rule).state !== 'required');
  return paths.flatMap((path) => openWaysTo(model, rules, service, path));
}

/** The routes that bring a Service these paths without a login. */
export function stillOpen(model: Model, service: Id, paths: readonly string[]): string[] {
  const ways = openWays(model, service, paths);
  return [
    ...(ways.length ? [`It can still be reached without signing in, through ${named(ways)}.`] : []),
    ...(rulesTo(model, service).length > MAX_RULES
      ? [
          `Only ${MAX_RULES} of the rules that send to ${label(service)} were checked for other ways in.`,
        ]
      : []),
  ];
}

/** New ways round a login that the Service has. */
export function newlyOpen(before: Model, after: Model, service: Id): string[] {
  const paths = waysThrough(before, rulesTo(before, service).slice(0, MAX_RULES))
    .filter(({ journey }) => asksLogin(journey))
    .flatMap((way) => pathAt(follow(before, signedIn(way)), service) ?? []);
  const opened = openWays(after, service, unique(paths)).filter(({ request, journey }) => {
    const earlier = follow(before, request);
    return asksLogin(earlier) || pathAt(earlier, service) !== pathAt(journey, service);
  });
  return opened.length
    ? [
        `${label(service)} asks users to sign in elsewhere, and this opens a way round that: ${named(opened)}.`,
      ]
    : [];
}

/** ingress-nginx applies a canary to every path with the same backend, in whichever Ingress. */
export function alsoDiverted(
  { model, route, service }: Site,
  after: Model,
  second: Id,
  { headers }: Focus = {},
): string[] {
  const others = rulesTo(model, service).filter((rule) => rule.route !== route.resource.id);
  const diverted = waysThrough(model, others.slice(0, MAX_RULES)).filter((way) => {
    const plain = signedIn(way);
    const request = { ...plain, headers: { ...plain.headers, ...headers } };
    return pathAt(follow(after, request), second) && !pathAt(follow(model, request), second);
  });
  return diverted.length ? [`${label(second)} also gets requests of ${named(diverted)}.`] : [];
}
