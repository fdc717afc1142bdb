import { problemsOfListener, problemsOfObject } from '@/lib/analysis/findings/on-parts';
import { admits } from '@/lib/base/collections/choice';
import { remembered } from '@/lib/base/collections/remembered';
import { RULE, type Searchable } from '@/lib/features/text-filter/searchable';
import { textFilter } from '@/lib/features/text-filter/text-filter';
import type { Listener } from '@/lib/model/front-door';
import { covers, hostsOf } from '@/lib/model/hostname';
import { pathTest } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { GraphQuery } from './graph';
import type { Route } from './routes';

/** The routes that a query asks for, each with only the rules that it asks for. */
export function filterRoutes(model: Model, routes: readonly Route[], query: GraphQuery): Route[] {
  const { namespace, door, host, problemsOnly } = query;
  const isSought = textFilter(model, query.search, RULE);
  const wanted = (rule: Rule) =>
    admits(door, rule.door) &&
    (!host || hostsOf(rule.match).some((name) => meetsHost(name, host))) &&
    isSought(rule);
  const kept = routes.filter(
    (route) =>
      admits(namespace, route.namespace) &&
      (!problemsOnly || problemsOfObject(model, route.id).length > 0) &&
      route.rules.some(wanted),
  );
  return kept.map((route) =>
    route.rules.length === 1 ? route : { ...route, rules: route.rules.filter(wanted) },
  );
}

/** Whether a query asks for a front door, or one of its listeners, even if no route leads from it. */
export function asksFor(model: Model, query: GraphQuery, id: Id, listener?: Listener): boolean {
  const { namespace, door, host, problemsOnly } = query;
  const problems = listener ? problemsOfListener(model, listener) : problemsOfObject(model, id);
  return (
    admits(door, id) &&
    admits(namespace, parseId(listener?.origin.object ?? id).namespace) &&
    (!host || (!!listener?.hostname && meetsHost(listener.hostname, host))) &&
    (!problemsOnly || problems.length > 0) &&
    entranceFilters(model)(query)({ id, listener })
  );
}

function meetsHost(name: string, asked: string): boolean {
  const host = asked.trim().toLowerCase();
  return name.includes(host) || covers(name, host) || covers(host, name);
}

const ENTRANCE: Searchable<{ id: Id; listener?: Listener }> = {
  words: ({ id, listener }) => [id, listener?.id, listener?.hostname].join(' ').toLowerCase(),
  objects: ({ id, listener }) => [id, listener?.origin.object ?? id, ...(listener?.uses ?? [])],
  rules: () => [],
  entrances: ({ id, listener }) => [listener?.id ?? id],
};

/** The text is read once for a query, not for each of its listeners. */
const entranceFilters = remembered((model: Model) =>
  remembered((query: GraphQuery) => textFilter(model, query.search, ENTRANCE)),
);

export function pathOf(rule: Rule): string {
  const test = pathTest(rule.match);
  return test && 'value' in test && test.value !== '/' ? test.value : '';
}
