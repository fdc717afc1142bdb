import type { Model } from '@/lib/model/model';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { FILTERS } from '../filters';
import { firstFree } from '../naming';
import { type Plan, refuse } from '../plan';
import type { Added, Route, RouteRule } from '../routes/route';
import { targetOf } from '../target';
import { reweigh } from '../weights';

/** What a newcomer to a rule starts with, as a canary would. */
export const FIRST_PERCENT = 10;

function planOf(title: string, done: string, route: Route, { edits, field, object }: Added): Plan {
  return { title, done, edits, select: { object: object ?? route.resource.id, field } };
}

function freePath({ rules }: Route, wanted: string): string {
  if (!rules.length) return '/';
  return firstFree(wanted, (path) => rules.some((rule) => rule.paths.includes(path)));
}

export function addRule(model: Model, route: Route, service?: Id): Plan {
  const target = service ? targetOf(model.snapshot, service, route.traffic) : undefined;
  const path = freePath(route, `/${target?.name ?? 'api'}`);
  const what = route.traffic === 'http' ? ` for ${path}` : '';
  return planOf(`Add a rule${what}`, `Added a rule${what}`, route, route.addRule(path, target));
}

export function addMatch(route: Route, rule: RouteRule): Plan {
  // Traefik's prefixes are plain text, so /api takes /api-2 already.
  const isTaken = (path: string) => rule.paths.some((own) => own !== '/' && path.startsWith(own));
  const path = freePath(route, ['/api', '/v2', '/new'].find((each) => !isTaken(each)) ?? '/other');
  const narrows = rule.matches.length < 2 && rule.paths.every((own) => own === '/');
  const title = narrows ? 'Match only some requests' : 'Match other requests too';
  return planOf(title, 'Added a match', route, route.addMatch(rule, path));
}

export function addFilter(route: Route, rule: RouteRule, id: string): Plan {
  const filter = FILTERS.find((each) => each.id === id) ?? refuse(`There is no filter "${id}".`);
  const added = route.addFilter(rule, filter);
  const dropsBackends =
    rule.backends.length > 0 && added.edits.some((edit) => edit.type === 'remove');
  return dropsBackends
    ? planOf(
        'Redirect in place of forwarding',
        'Replaced the backends with a redirect',
        route,
        added,
      )
    : planOf(`Add filter: ${filter.title}`, `Added filter: ${filter.title}`, route, added);
}

export function refuseRepeat(rule: RouteRule, service: Id): void {
  if (!rule.backends.some(({ target }) => target === service)) return;
  refuse(`This rule already sends to ${parseId(service).name}.`);
}

export function addBackend(model: Model, route: Route, rule: RouteRule, service: Id): Plan {
  refuseRepeat(rule, service);
  const target = targetOf(model.snapshot, service, route.traffic);
  const { edits, field } = route.addBackend(rule, target);
  const object = route.resource.id;
  const select = { object, field: rule.field };
  if (!rule.backends.length) {
    return { title: `Send to ${target.name}`, done: `Added backend ${target.name}`, edits, select };
  }
  return {
    title: `Split the traffic: ${FIRST_PERCENT}% to ${target.name}`,
    done: `Gave ${target.name} ${FIRST_PERCENT}% of the traffic`,
    edits: [...edits, ...reweigh(object, rule.backends, field, FIRST_PERCENT)],
    select,
  };
}
