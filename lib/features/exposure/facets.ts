import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { parseId } from '@/lib/objects/snapshot/id';
import { standingOf } from './openness';
import type { Line } from './table';

/** The values that a filter can take, each with its number of rows. */
export type Facets = Record<
  'namespace' | 'door' | 'kind' | 'scope' | 'auth',
  [value: string, rows: number][]
>;

const cache = new WeakMap<readonly Line[], Facets>();

export function facetsOf(model: Model, lines: readonly Line[]): Facets {
  let facets = cache.get(lines);
  if (!facets) {
    const rules = lines.map(({ entry }) => entry.rules[0]);
    const routes = rules.map(({ route }) => parseId(route));
    const standings = lines.map((line) => standingOf(model, line));
    facets = {
      namespace: tally(routes.map(({ namespace }) => namespace)),
      door: tally(rules.map(({ door }) => door)),
      kind: tally(routes.map(({ kind }) => kind)),
      scope: tally(standings.map(({ scope }) => scope)),
      auth: tally(standings.map(({ auth }) => auth)),
    };
    cache.set(lines, facets);
  }
  return facets;
}

function tally(values: readonly string[]): [string, number][] {
  const counts = new Map<string, number>();
  for (const value of values) if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => compareText(a, b));
}
