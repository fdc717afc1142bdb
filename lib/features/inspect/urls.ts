import { groupBy, unique } from '@/lib/base/collections/group';
import type { Entry } from '@/lib/features/exposure/entry';
import { spareNodePorts } from '@/lib/features/exposure/node-ports';
import type { ExposureRow } from '@/lib/features/exposure/row';
import { pathOf } from '@/lib/features/exposure/rows';
import { sampleLink } from '@/lib/features/exposure/sample-link';
import { ALWAYS } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { describeMatch } from '@/lib/routing/match/describe';
import { dialling } from '@/lib/routing/walk/sample';
import { type Arrival, arrivalsAt } from './arrivals';
import { type Some, URLS_PER_PAGE } from './some';

export interface ReachingUrl {
  /** With the path as it is matched. A host may be a wildcard, or `*` for any. */
  url: string;
  pathType?: NonNullable<ExposureRow['path']>['type'];
  /** What else it asks of a request, in words. */
  conditions?: string;
  route: Id;
  door: Id;
  /** `10% of requests`, `mirror`, `default backend`. Empty where it simply gets them all. */
  how: string[];
  /** The objects between the route and the Service. */
  through: Id[];
  /** Why its requests don't arrive, in a few words. */
  stopped?: string;
  trace?: string;
}

/** A page of them. Those that are stopped come last. */
export interface ReachingUrls extends Some<ReachingUrl> {
  from: number;
  stopped: number;
  /** The front doors whose own Service it is, so that all their requests pass through it. */
  doors: Id[];
  /** How many routes and front doors use it otherwise: for a login, error pages or an action. */
  otherUsers: number;
}

/** Every URL that is routed to a Service or a TraefikService. Undefined for other kinds. */
export function urlsOf(model: Model, id: Id, from = 0): ReachingUrls | undefined {
  if (!/^(Traefik)?Service$/.test(parseId(id).kind)) return undefined;
  const arrivals = arrivalsAt(model, id);
  const all = arrivals.flatMap((arrival) => placesOf(model, arrival));
  const keyOf = ({ url, arrival: { entry, stopped, way } }: ArrivalAtUrl) =>
    [url, entry.match, way.rule.route, way.rule.door, stopped].join(' ');
  const alike = [...groupBy(all.sort(inOrder), keyOf).values()];
  // The list may have shrunk since the page was asked for.
  const lastPage = Math.max(0, Math.ceil(alike.length / URLS_PER_PAGE) - 1);
  const start = Math.min(from, lastPage * URLS_PER_PAGE);
  return {
    items: alike.slice(start, start + URLS_PER_PAGE).flatMap((same) => describe(model, same)),
    total: alike.length,
    from: start,
    stopped: alike.filter(([first]) => first?.arrival.stopped).length,
    doors: model.doors().flatMap((door) => (door.uses?.includes(id) ? door.id : [])),
    otherUsers: otherUsersOf(model, id, arrivals).length,
  };
}

function otherUsersOf(model: Model, id: Id, arrivals: readonly Arrival[]): Id[] {
  const listed = new Set(arrivals.map(({ way }) => way.rule.route));
  const routes = model
    .rulesUsing(id)
    .filter((rule) => rule.uses?.includes(id) && !listed.has(rule.route));
  const listeners = model.listeners().filter(({ uses }) => uses?.includes(id));
  return unique([...routes.map(({ route }) => route), ...listeners.map(({ door }) => door)]);
}

interface ArrivalAtUrl {
  arrival: Arrival;
  url: string;
  port?: number;
  /** Of a Service that is its own front door. */
  entrance?: string;
}

function placesOf(model: Model, arrival: Arrival): ArrivalAtUrl[] {
  const { entry, way } = arrival;
  const { rule, listener, door } = way;
  const path = rule.layer === 'http' ? (pathOf(rule.match)?.value ?? '/') : '';
  const spare = spareNodePorts(model, way);
  const ports = listener?.ports.filter((port) => !spare.includes(port));
  return (ports?.length ? ports : [undefined]).flatMap((port) => {
    const { scheme, suffix } = dialling(rule, listener, door, port);
    const { hosts, entrance } = ownEntrance(model, arrival, port) ?? { hosts: [entry.host] };
    const tail = suffix + path.replace(/^\^?\/?/, path && '/');
    return hosts.map((host) => ({ arrival, port, entrance, url: `${scheme}://${host}${tail}` }));
  });
}

function ownEntrance(model: Model, { way: { rule, door } }: Arrival, port: number | undefined) {
  const service = model.snapshot.get(rule.route);
  if (!service || !isKind(service, 'Service')) return undefined;
  const { type, ports = [] } = service.body.spec;
  if (port === undefined || ports.some(({ nodePort }) => nodePort === port))
    return { hosts: ['<node>'], entrance: port ? 'node port' : 'node port, not yet assigned' };
  const hosts = (door?.addresses ?? []).flatMap(({ value }) =>
    value.includes(':') ? `[${value}]` : value || [],
  );
  return {
    hosts: hosts.length ? hosts : ['<pending>'],
    entrance: type === 'LoadBalancer' ? 'load balancer' : 'external IP',
  };
}

function inOrder(
  { arrival: a, url }: ArrivalAtUrl,
  { arrival: b, url: other }: ArrivalAtUrl,
): number {
  return (
    Number(Boolean(a.stopped)) - Number(Boolean(b.stopped)) ||
    compareText(a.entry.place, b.entry.place) ||
    compareText(a.way.rule.route, b.way.rule.route) ||
    // HTTPS sorts after HTTP, and should come first.
    compareText(other, url)
  );
}

function describe(model: Model, same: readonly ArrivalAtUrl[]): ReachingUrl[] {
  const arrivals = same.map(({ arrival }) => arrival);
  return same.slice(0, 1).map(({ url, port, entrance, arrival: { entry, way, stopped } }) => ({
    url,
    ...matchOf(entry),
    route: way.rule.route,
    door: way.rule.door,
    how: entrance
      ? [entrance, ...spareNodePorts(model, way).map((one) => `also node port ${one}`)]
      : unique(arrivals.flatMap(({ how }) => how)),
    through: unique(arrivals.flatMap(({ through }) => through)),
    stopped,
    trace: sampleLink(model, { ...entry, rules: [way.rule] }, port),
  }));
}

function matchOf({ match, rules: [rule] }: Entry): Pick<ReachingUrl, 'pathType' | 'conditions'> {
  const path = pathOf(rule.match);
  if (path) return { pathType: path.type, conditions: path.and };
  return { conditions: match === describeMatch(ALWAYS) ? undefined : match };
}
