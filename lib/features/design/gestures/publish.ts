import { type Address, freeAddress } from '@/lib/editing/design/address';
import { freeName } from '@/lib/editing/design/naming';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import type { NewRoute, Route } from '@/lib/editing/design/route';
import { targetOf, type Traffic } from '@/lib/editing/design/target';
import type { Listener } from '@/lib/model/front-door';
import { covers } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { type Id, idOf, label, parseId } from '@/lib/objects/snapshot/id';
import { apiFor, kindsOn } from '../routes/apis';
import { TRAFFIC } from '../routes/gateway-route';

export interface Wishes extends Partial<Address> {
  kind?: string;
}

const trafficOf = (kind: string): Traffic => new Map(Object.entries(TRAFFIC)).get(kind) ?? 'http';

/** A new route on a listener, in the Service's namespace. Without a Service, its rule is empty. */
export function publish(
  model: Model,
  listener: Listener,
  service?: Id,
  wishes: Wishes = {},
): Plan & { route: Id } {
  const kind = wishes.kind || kindFor(model, listener, service);
  const target = service ? targetOf(model.snapshot, service, trafficOf(kind)) : undefined;
  const namespace = target?.namespace ?? (parseId(listener.origin.object).namespace || 'default');
  const stem = target?.name ?? 'app';
  // Where the Service has a route already, the front door tells the two apart.
  const isTaken = model.snapshot.get(idOf(kind, namespace, stem));
  const usual = isTaken ? `${stem}-${parseId(listener.door).name}` : stem;
  const name = freeName(model.snapshot, kind, namespace, usual);
  const free = freeAddress(model, listener, stem);
  const hostname = wishes.hostname || free.hostname;
  const path = wishes.path || (hostname === free.hostname ? free.path : '/');
  const route = { kind, namespace, name, listener, hostname, path, target };
  const where = placeOf(trafficOf(kind), route);
  refuseTaken(model, trafficOf(kind), route);
  const object = idOf(kind, namespace, name);
  return {
    title: target ? `Publish ${where} with a new ${kind}` : `Add an empty ${kind} ${where}`,
    done: `Drafted ${label(object)} ${where}`,
    edits: [{ type: 'create', manifest: apiFor(model, listener, kind).create(model, route) }],
    select: { object, field: '' },
    route: object,
  };
}

function placeOf(traffic: Traffic, { listener, hostname, path }: NewRoute): string {
  if (traffic === 'tcp' || traffic === 'udp') return `on port ${listener.ports[0]}`;
  return `at ${hostname}${traffic === 'http' && path !== '/' ? path : ''}`;
}

/** Connections have no path to share out, so a second route for them would get nothing. */
function refuseTaken(model: Model, traffic: Traffic, { listener, hostname }: NewRoute): void {
  if (traffic === 'http' || traffic === 'grpc') return;
  const rules = traffic === 'tls' ? model.rulesForHost(hostname) : model.rulesOn(listener.id);
  const holder = rules.find((rule) => rule.listener === listener.id && !rule.fault);
  if (holder) refuse(`${label(holder.route)} already takes these connections.`);
}

function kindFor(model: Model, listener: Listener, service?: Id): string {
  const kinds = kindsOn(model, listener);
  const [usual] = kinds;
  if (!usual) refuse(`Listener ${listener.name} takes no route that the designer writes.`);
  const mayBeGrpc = service && kinds.includes('GRPCRoute');
  return mayBeGrpc && targetOf(model.snapshot, service, 'http').grpc ? 'GRPCRoute' : usual;
}

/** Attaches a route to one more listener, or to this one in place of the reference at `replaced`. */
export function attach(model: Model, route: Route, listener: Listener, replaced?: string): Plan {
  const { hosts, parents, resource } = route;
  apiFor(model, listener, resource.kind);
  const isAttached = parents.some((parent) =>
    parent.listener
      ? parent.listener === listener.id
      : parent.door === listener.door && parent.field !== replaced,
  );
  if (isAttached) refuse(`${resource.name} is already attached here.`);
  const { hostname } = listener;
  const overlaps = (host: string) => covers(hostname, host) || covers(host, hostname ?? '');
  if (hosts.length && !hosts.some(overlaps)) {
    refuse(`Listener ${listener.name} serves ${hostname}, and the route is for ${hosts[0]}.`);
  }
  return {
    title: `${replaced ? 'Move' : 'Attach'} ${resource.name} to listener ${listener.name}`,
    done: `${replaced ? 'Moved' : 'Connected'} ${resource.name} to listener ${listener.name}`,
    edits: route.attach(listener, replaced),
  };
}
