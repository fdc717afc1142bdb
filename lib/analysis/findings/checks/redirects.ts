import { whyItLoops } from '@/lib/analysis/diagnosis/balancer';
import { unique } from '@/lib/base/collections/group';
import { listed } from '@/lib/base/text/sentence';
import type { Filter } from '@/lib/model/filter';
import type { Listener } from '@/lib/model/front-door';
import { offloadAt } from '@/lib/model/offload';
import { label } from '@/lib/objects/snapshot/id';
import { followRedirect } from '@/lib/routing/request/follow';
import type { TraceRequest } from '@/lib/routing/trace/result';
import type { Journey } from '@/lib/routing/walk/walk';
import { type Flaw, NO_FLAWS, warning } from '../flaw';
import { type Host, samplesOn, type Served, takesTls, writtenAt } from '../host';
import type { Survey } from '../survey';

/** More than any real chain has. A path that grows with each hop never repeats. */
const MOST_HOPS = 10;

interface Hop {
  request: TraceRequest;
  journey: Journey;
  filter: Filter;
}

/** By what it can do, so that a controller's own kinds of redirect count too. */
const isRedirect = (filter: Filter) => filter.type.startsWith('redirect');

/** Its compiler has reported where it leads. */
const isExplained = (filter: Filter) => filter.type === 'redirect' && filter.fault !== undefined;

/** Follows each redirect for as long as it stays with hosts that this cluster serves. */
export function redirects({ name, served }: Host, survey: Survey): readonly Flaw[] {
  const redirecting = served.filter(
    ({ rule, listener, door }) =>
      (rule.filters.some(isRedirect) || listener.filters?.some(isRedirect)) &&
      !(door.assumed && listener.protocol === 'Any' && !rule.tls),
  );
  if (!redirecting.length) return NO_FLAWS;
  const secure = new Set(served.filter(isOn443).map(({ rule }) => writtenAt(rule)));
  return redirecting.flatMap((way) => {
    if (onlyUpgrades(way) && secure.has(writtenAt(way.rule))) return [];
    const [request] = samplesOn(survey.model, name, way.rule);
    return (request && follow(request, survey)) ?? [];
  });
}

function isOn443(way: Served): boolean {
  return takesTls(way) && way.listener.ports.includes(443) && !offloadAt(way.door, 443);
}

/** The commonest redirect needs no walk: the same rule takes over behind TLS, and is checked there. */
function onlyUpgrades(way: Served): boolean {
  const isUpgrade = (one: Filter) =>
    one.type === 'redirect' &&
    one.scheme === 'https' &&
    (one.port ?? 443) === 443 &&
    !one.hostname &&
    !one.path &&
    (one.unlessThere ?? !takesTls(way));
  const filters = [...(way.listener.filters ?? []), ...way.rule.filters];
  return filters.filter(isRedirect).every(isUpgrade);
}

function follow(start: TraceRequest, survey: Survey): Flaw | undefined {
  const hops: Hop[] = [];
  for (let request: TraceRequest | undefined = start; request;) {
    const journey = survey.walk(request);
    if (!journey) return undefined;
    const { ending, runs, foundBy } = journey;
    const last = hops.at(-1);
    if (last && foundBy !== 'via' && !isNamed(journey, survey)) return undefined;
    const filter = runs.at(-1)?.filter;
    if (ending.type !== 'answered' || !ending.answer.location || !filter)
      return last && deadEnd(start, last, request, journey);

    const url: string = request.url;
    const seen = hops.findIndex((hop) => isSameUrl(hop.request.url, url));
    if (seen >= 0 || hops.length === MOST_HOPS) return loop(hops.slice(Math.max(seen, 0)), url);
    hops.push({ request, journey, filter });
    request = followRedirect(request, ending.answer);
  }
  return undefined;
}

/** A rule for any host says nothing of where another name's DNS leads. */
function isNamed({ call }: Journey, { model }: Survey): boolean {
  return model.rulesForHost(call.host).length > 0;
}

const isSameUrl = (a: string, b: string) => URL.canParse(a) && new URL(a).href === new URL(b).href;

function loop(cycle: Hop[], end: string): Flaw | undefined {
  const objects = unique(cycle.map(({ filter }) => filter.origin.object)).sort();
  const first = cycle.find(({ filter }) => filter.origin.object === objects[0]);
  if (!first) return undefined;
  const { filter, request, journey } = first;
  const isConditional =
    Object.keys(request.headers ?? {}).length > 0 || (request.method ?? 'GET') !== 'GET';
  const urls = [...cycle.map((hop) => hop.request.url), end];
  const chain = cycle.length > 3 ? [...urls.slice(0, 3), '…'] : urls;
  const offload = journey.call.tls ? undefined : journey.call.offloaded?.by;
  const advice = offload
    ? whyItLoops(offload)
    : cycle.length === 1 &&
        journey.call.tls &&
        filter.type === 'redirect' &&
        filter.scheme === 'https'
      ? `It also applies to listener ${journey.listener?.name}, which is HTTPS already. Limit it to the HTTP listener.`
      : 'Narrow the redirect, so that its target no longer matches it.';
  return warning({
    code: 'redirect-loop',
    origin: filter.origin,
    related: objects.slice(1),
    affects: cycle.flatMap((hop) => hop.journey.winner?.route ?? []),
    message: `${label(filter.origin.object)} redirects in a loop: ${chain.join(' → ')}. ${advice}`,
    rule: journey.winner,
    request: { url: request.url, ...(isConditional && request), via: journey.entrance?.door.id },
    diagnosed: true,
    root: { key: objects.join() },
  });
}

function deadEnd(
  start: TraceRequest,
  from: Hop,
  to: TraceRequest,
  journey: Journey,
): Flaw | undefined {
  const { ending, entrance, call, winner, contest, down } = journey;
  const { origin } = from.filter;
  if (!entrance || entrance.door.assumed || isExplained(from.filter)) return undefined;
  const common = {
    origin,
    affects: [from.journey.winner?.route ?? origin.object],
    rule: from.journey.winner,
    request: start,
    diagnosed: true,
  };
  if (ending.type === 'port-closed' || ending.type === 'wrong-protocol') {
    const what =
      ending.type === 'port-closed' ? 'has nothing' : `does not speak ${call.scheme.toUpperCase()}`;
    return warning({
      ...common,
      code: 'redirect-to-closed-port',
      message: `${label(origin.object)} redirects to ${to.url}, but ${label(entrance.door.id)} ${what} on port ${call.port}. Redirect to a port that clients can dial, or open that one.`,
      root: { key: `${origin.field} ${call.port}` },
    });
  }
  // A broken listener or a refused rule is a finding already.
  const isBroken = down ?? contest?.contenders.some(({ rule, matches }) => matches && rule.fault);
  const isUnserved = ending.type === 'no-rule' || ending.type === 'no-listener';
  const route = from.journey.winner;
  if (!isUnserved || winner || isBroken || !route?.backends.length) return undefined;
  return warning({
    ...common,
    code: 'redirect-to-nothing',
    origin: route.origin,
    related: [origin.object],
    message: `Requests for ${label(route.route)} are redirected to ${to.url}, which no rule matches. Serve the route there too.`,
  });
}

/** A listener's own redirect is wrong even before any route uses it. */
export function listenerRedirects(listener: Listener, { model }: Survey): readonly Flaw[] {
  const door = model.door(listener.door);
  const filter = listener.filters?.find((one) => one.type === 'redirect');
  if (!door || door.assumed || !filter?.port || filter.hostname || !listener.ports.length)
    return NO_FLAWS;
  const open = unique(model.listenersOf(door.id).flatMap(({ ports }) => ports));
  if (open.includes(filter.port) || isExplained(filter)) return NO_FLAWS;
  return [
    warning({
      code: 'redirect-to-closed-port',
      origin: filter.origin,
      blocks: [listener.id],
      message: `${label(filter.origin.object)} redirects the requests on ${listener.name} to port ${filter.port}, but clients can reach ${label(door.id)} only on ${listed(open)}. Redirect to one of those.`,
      root: { key: `${filter.origin.field} ${filter.port}` },
    }),
  ];
}
