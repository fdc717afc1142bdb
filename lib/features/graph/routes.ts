import type { Fragment } from '@/lib/model/fragment';
import type { Model } from '@/lib/model/model';
import { isListed, type Rule } from '@/lib/model/rule';
import { type Id, type IdParts, parseId } from '@/lib/objects/snapshot/id';

/** A route object with the rules that the graph draws for it. */
export interface Route extends IdParts {
  id: Id;
  rules: readonly Rule[];
}

/** By fragment, so that a change redoes only the routes that it touches. */
const known = new WeakMap<Fragment, Route>();

/** In no particular order. */
export function routesOf(model: Model): Route[] {
  const routes: Route[] = [];
  for (const fragment of model.fragments()) {
    const route = known.get(fragment) ?? routeIn(fragment);
    if (route) routes.push(route);
  }
  return routes;
}

function routeIn(fragment: Fragment): Route | undefined {
  const all = fragment.rules.filter(isListed);
  const isServed = all.some((rule) => !rule.fault);
  // A shared Gateway may keep a listener to itself while the route is served on another.
  const rules = all.filter(
    (rule) => !(isServed && rule.fault?.severity === 'info' && rule.fault.stage === 'attachment'),
  );
  if (!rules[0]) return undefined;
  const id = rules[0].route;
  const { kind, namespace, name } = parseId(id);
  const route = { id, kind, namespace, name, rules };
  known.set(fragment, route);
  return route;
}

/** A loop, since flatMap takes several times as long over 50,000 routes. */
export function rulesOf(routes: readonly Route[]): Rule[] {
  const rules: Rule[] = [];
  for (const route of routes) for (const rule of route.rules) rules.push(rule);
  return rules;
}
