import { objectsOf } from '@/lib/features/text-filter/searchable';
import { backendsOf } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { isFold, type Row } from './fold';
import type { Route } from './routes';

/** Beyond this many, what is sought stays in its folds, or the graph would no longer be small. */
export const MAX_REVEALED = 20;

/** The objects around these routes that a search names in full: `cart`, `shop/cart`, `Service shop/cart`. */
export function namedBy(search: string | undefined, routes: readonly Route[]): Set<Id> {
  const name = `/${(search ?? '').trim().toLowerCase().replace(/\s+/, '/')}`;
  const named = new Set<Id>();
  if (name === '/') return named;
  const tail = name.slice(name.lastIndexOf('/'));
  const isNamed = (id: Id) => {
    if (id.slice(-tail.length).toLowerCase() !== tail) return false;
    const whole = `/${id.toLowerCase()}`;
    return whole.endsWith(name) || whole.replace(/^(\/[^/]+)\/[^/]+\//, '$1/') === name;
  };
  for (const { rules } of routes) {
    for (const rule of rules) for (const id of objectsOf(rule)) if (isNamed(id)) named.add(id);
  }
  return named.size > MAX_REVEALED ? new Set() : named;
}

/** Takes these routes out of their folds and, if they are few, the routes that lead to these objects. */
export function revealing(rows: Row[], ids: ReadonlySet<Id>): Row[] {
  if (!ids.size) return rows;
  const folded = rows.flatMap((row) => (isFold(row) ? row.routes : []));
  const concerned = folded.filter((route) => ids.has(route.id) || leadsTo(route, ids));
  const taken = new Set(
    concerned.length > MAX_REVEALED ? concerned.filter(({ id }) => ids.has(id)) : concerned,
  );
  return rows.flatMap((row): Row | Row[] => {
    if (!isFold(row)) return row;
    const own = row.routes.filter((route) => taken.has(route));
    if (!own.length) return row;
    const routes = row.routes.filter((route) => !taken.has(route));
    const namespaces = new Set(routes.map(({ namespace }) => namespace)).size;
    return routes.length ? [...own, { ...row, routes, namespaces }] : own;
  });
}

function leadsTo({ rules }: Route, ids: ReadonlySet<Id>): boolean {
  return rules.some((rule) =>
    backendsOf(rule).some(
      ({ target, through = [] }) => ids.has(target) || through.some((id) => ids.has(id)),
    ),
  );
}
