import { firstFree } from '@/lib/editing/design/naming';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import type { Added, Route, RouteRule } from '@/lib/editing/design/route';
import { targetOf } from '@/lib/editing/design/target';
import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import { FILTERS } from '../filters';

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
