import { groupBy } from '@/lib/base/collections/group';
import type { Route } from './routes';

/** Up to this many routes are drawn one by one, in the whole graph or in a fold that is opened. */
export const MAX_ROUTES = 100;
const MAX_FOLDS = 30;
const MAX_BUSY_DOORS = 8;

/** Routes that one node stands for. */
export interface Fold {
  /** Its depth and its first member. It goes on naming the fold while neighbours come and go. */
  key: string;
  title: string;
  namespaces: number;
  routes: readonly Route[];
}

export type Row = Route | Fold;

export function isFold(row: Row): row is Fold {
  return 'routes' in row;
}

/** People expect team-2 before team-10. */
export const naturally = new Intl.Collator('en', { numeric: true }).compare;

/** A busy front door gets folds of its own, so that its edges stay clear of the others'. */
export function foldByDoor(routes: readonly Route[], open: readonly string[]): Row[] {
  const doorOf = (route: Route) => route.rules[0]?.door ?? '';
  const busy = [...groupBy(routes, doorOf)]
    .filter(([, own]) => own.length > MAX_ROUTES)
    .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || naturally(a, b))
    .slice(0, MAX_BUSY_DOORS);
  const apart = new Set(busy.map(([door]) => door));
  const others = routes.filter((route) => !apart.has(doorOf(route)));
  return [...busy, ['', others] as const].flatMap(([door, own]) => {
    const mark = `@${door}`;
    const keys = open.flatMap((key) => (key.endsWith(mark) ? key.slice(0, -mark.length) : []));
    return foldRoutes(own, keys).map((row) =>
      isFold(row) ? { ...row, key: row.key + mark } : row,
    );
  });
}

/** Every route, as a row or in one: by namespace, and in runs where those are too many or too big. */
export function foldRoutes(routes: readonly Route[], open: readonly string[]): Row[] {
  const openings = open.flatMap(parseKey);
  const namespaces = [...groupBy(routes, (route) => route.namespace)].sort(([a], [b]) =>
    naturally(a, b),
  );
  if (routes.length <= MAX_ROUTES) return namespaces.flatMap(([, own]) => sorted(own));

  function ofNamespaces(run: typeof namespaces, depth: number): Row[] {
    return runsOf(run, 1).flatMap((part) => {
      const [first, last] = ends(part.map(([name]) => name));
      const members = part.flatMap(([, own]) => own);
      const isOpen = openings.some((at) => at.depth >= depth && within(at.namespace, first, last));
      if (!isOpen && namespaces.length > 1) {
        const title = span(first, last);
        return { key: `${depth}:${first}`, title, namespaces: part.length, routes: members };
      }
      if (part.length > 1) return ofNamespaces(part, depth + 1);
      return ofRoutes(first, sorted(members), depth + 1);
    });
  }

  function ofRoutes(namespace: string, run: Route[], depth: number): Row[] {
    if (run.length <= MAX_ROUTES) return run;
    const own = openings.filter((at) => at.namespace === namespace && at.depth >= depth);
    return runsOf(run, MAX_ROUTES).flatMap((part) => {
      const [first, last] = ends(part.map((route) => route.name));
      if (own.some((at) => within(at.name, first, last)))
        return ofRoutes(namespace, part, depth + 1);
      const title = `${namespace}/${span(first, last)}`;
      return { key: `${depth}:${namespace}/${first}`, title, namespaces: 1, routes: part };
    });
  }

  return ofNamespaces(namespaces, 0);
}

function parseKey(key: string) {
  const [, depth, namespace = '', name = ''] = /^(\d+):([^/]*)\/?(.*)$/.exec(key) ?? [];
  return depth ? [{ depth: Number(depth), namespace, name }] : [];
}

/** At most MOST_FOLDS runs, none but the last shorter than `least`. */
function runsOf<Item>(items: readonly Item[], least: number): Item[][] {
  let size = least;
  while (items.length > size * MAX_FOLDS) size *= MAX_FOLDS;
  return Array.from({ length: Math.ceil(items.length / size) }, (_, run) =>
    items.slice(run * size, (run + 1) * size),
  );
}

function sorted(routes: readonly Route[]): Route[] {
  return routes.toSorted((a, b) => naturally(a.name, b.name) || naturally(a.kind, b.kind));
}

function ends(names: readonly string[]): [string, string] {
  return [names[0] ?? '', names.at(-1) ?? ''];
}

function within(name: string, first: string, last: string): boolean {
  return naturally(first, name) <= 0 && naturally(name, last) <= 0;
}

function span(first: string, last: string): string {
  return first === last ? first : `${first} … ${last}`;
}
