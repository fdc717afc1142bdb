import { designersOf } from '@/lib/editing/design/designer';
import { refuse } from '@/lib/editing/design/plan';
import type { Route, RouteApi, RouteRule } from '@/lib/editing/design/route';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { type Id, label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { gatewayApi } from './gateway-route';
import { ingressApi } from './ingress';

/** The routing APIs that the designer writes, the preferred one first. */
const apisOf = (model: Model): RouteApi[] => [
  gatewayApi,
  ...designersOf(model).flatMap(({ routes }) => routes ?? []),
  ingressApi,
];

export function kindsOn(model: Model, listener: Listener): string[] {
  return apisOf(model).flatMap((api) => api.kindsOn(model, listener));
}

export function apiFor(model: Model, listener: Listener, kind: string): RouteApi {
  const api = apisOf(model).find((each) => each.kindsOn(model, listener).includes(kind));
  const kinds = kindsOn(model, listener).join(' and ') || 'no route that the designer writes';
  return api ?? refuse(`Listener ${listener.name} takes ${kinds}, not ${kind}.`);
}

export function readRoute(model: Model, resource: Resource): Route | undefined {
  return apisOf(model)
    .map((api) => api.read(model, resource))
    .find(Boolean);
}

export function routeAt(model: Model, id: Id): Route {
  const resource = model.snapshot.get(id);
  return (resource && readRoute(model, resource)) ?? refuse(`${label(id)} is not in the draft.`);
}

export function ruleAt(route: Route, field: string): RouteRule {
  return route.rules.find((rule) => rule.field === field) ?? refuse('That rule is gone.');
}
