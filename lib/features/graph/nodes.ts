import { problemsOfListener, problemsOfObject } from '@/lib/analysis/findings/on-parts';
import { unique } from '@/lib/base/collections/group';
import type { Backend } from '@/lib/model/backend';
import { isUndecided } from '@/lib/model/fault';
import { type Listener, NO_DOOR } from '@/lib/model/front-door';
import { ANY_HOST, hostsOf } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { backendsOf, type Rule } from '@/lib/model/rule';
import { type Id, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { pathOf } from './filter';
import type { Fold } from './fold';
import { type Column, counted, type GraphNode, nodeId } from './graph';
import { marksOf, marksOfAll } from './problems';
import type { Route } from './routes';

export function doorNode(model: Model, id: Id): GraphNode {
  const door = model.door(id);
  const node = { ...objectNode(model, 'door', id), name: doorName(id) };
  if (isForeign(model, id)) return { ...node, presence: 'unknown', detail: 'Not modelled' };
  if (!door && node.object) return { ...node, detail: 'Serves nothing' };
  if (id === NO_DOOR)
    return {
      ...node,
      name: 'No front door',
      kind: '',
      presence: 'missing',
      detail: 'None takes these routes',
    };
  if (!door) return { ...node, presence: 'missing', detail: 'Does not exist' };
  if (door.assumed) return { ...node, presence: 'unknown', detail: 'Not seen, so assumed' };
  const addresses = door.addresses.map((address) => address.value).filter(Boolean);
  const detail = firstOf(addresses) ?? door.detail ?? door.dialect.name;
  return { ...node, detail };
}

/** Controllers live in namespaces with long names, and one of them would widen the whole column. */
function doorName(id: Id): string {
  const { namespace, name } = parseId(id);
  return namespace.length > 20 ? `${namespace.slice(0, 9)}…/${name}` : qualifiedName(id);
}

export function listenerNode(model: Model, listener: Listener): GraphNode {
  const ports = listener.ports.map((port) => `:${port}`);
  const protocol = listener.protocol === 'Any' ? '' : listener.protocol;
  return {
    ...objectNode(model, 'listener', listener.origin.object),
    id: nodeId('listener', listener.id),
    name: listener.name,
    kind: `${protocol} ${firstOf(ports) ?? 'no port'}`.trim(),
    detail: listener.hostname ?? 'Any host',
    presence: model.door(listener.door)?.assumed ? 'unknown' : 'present',
    ...marksOf(problemsOfListener(model, listener)),
  };
}

/** Where the routes hang that name a front door and reach none of its listeners. */
export function noListenerNode(model: Model, door: Id): GraphNode {
  const node = { id: nodeId('listener', door), column: 'listener', kind: '', problems: 0 } as const;
  return isForeign(model, door)
    ? { ...node, name: 'Its listeners', detail: 'Not modelled', presence: 'unknown' }
    : { ...node, name: 'No listener', detail: 'None takes these routes', presence: 'missing' };
}

/** A parent of some controller's own kind. */
function isForeign(model: Model, door: Id): boolean {
  return isUndecided(model.rulesOn(door)[0]?.fault);
}

export function routeNode(model: Model, { id, rules }: Route): GraphNode {
  const places = rules.flatMap((rule) =>
    hostsOf(rule.match).map((host) => (host === ANY_HOST ? '' : host) + shortPath(rule)),
  );
  const everything = rules.some((rule) => rule.layer === 'http') ? 'Any host' : 'Any connection';
  const where = firstOf(unique(places).map((place) => place || everything)) ?? everything;
  const redirects = rules.every((rule) =>
    rule.filters.some(({ type }) => type.startsWith('redirect')),
  );
  const detail =
    redirects && !rules.some((rule) => rule.backends.length) ? `${where} · redirects` : where;
  return { ...objectNode(model, 'route', id), detail };
}

/** A gRPC service's name ends in what tells it apart, after a package that may fill a card. */
function shortPath(rule: Rule): string {
  const isGrpc = parseId(rule.route).kind === 'GRPCRoute';
  return isGrpc ? pathOf(rule).replace(/^\/[\w.]{24,}\.(?=\w)/, '/…') : pathOf(rule);
}

export function backendNode(model: Model, id: Id, references: readonly Backend[]): GraphNode {
  const node = objectNode(model, 'backend', id);
  if (node.object) return { ...node, detail: podsOf(references) };
  return references.some(({ pods }) => pods.state !== 'none')
    ? { ...node, presence: 'unknown', detail: 'Not seen, so assumed' }
    : { ...node, presence: 'missing', detail: 'Not found' };
}

/** One node for a fold's routes and, unless they have none, one for their backends. */
export function foldNodes(model: Model, { key, title, namespaces, routes }: Fold): GraphNode[] {
  const targets = new Set<Id>();
  let draft = false;
  for (const route of routes) {
    draft ||= isDraft(model, route.id);
    for (const rule of route.rules) for (const { target } of backendsOf(rule)) targets.add(target);
  }
  const marks = marksOfAll(routes.map(({ id }) => marksOf(problemsOfObject(model, id))));
  const shared = { kind: '', presence: 'present', opens: key } as const;
  const places = namespaces > 1 ? ` in ${counted(namespaces, 'namespace')}` : '';
  const detail = counted(routes.length, 'route') + places;
  const nodes: GraphNode[] = [
    { ...shared, id: nodeId('route', key), column: 'route', name: title, detail, draft, ...marks },
    {
      ...shared,
      id: nodeId('backend', key),
      column: 'backend',
      name: counted(targets.size, 'Service'),
      detail: 'Folded',
      problems: 0,
    },
  ];
  return targets.size ? nodes : nodes.slice(0, 1);
}

function objectNode(model: Model, column: Column, id: Id): GraphNode {
  return {
    id: nodeId(column, id),
    column,
    object: model.snapshot.get(id)?.id,
    name: qualifiedName(id),
    kind: parseId(id).kind.replace(/\..*/, ''),
    detail: '',
    presence: 'present',
    draft: isDraft(model, id),
    ...marksOf(problemsOfObject(model, id)),
  };
}

function isDraft(model: Model, id: Id): boolean {
  return model.snapshot.get(id)?.provenance === 'overlay';
}

function podsOf(references: readonly Backend[]): string {
  const reached = references.filter(({ pods }) => pods.state !== 'none');
  const ports = unique(reached.flatMap(({ port }) => (port ? `:${port}` : [])));
  const at = ports.length ? `${firstOf(ports)} · ` : '';
  const pods = reached[0]?.pods ?? { state: 'none' };
  switch (pods.state) {
    case 'known':
      return `${at}${pods.ready} of ${Math.max(pods.ready, pods.endpoints.length)} ready`;
    case 'assumed':
      return `${at}assumed ready`;
    case 'external':
      return pods.host;
    case 'none':
      return 'Not reached';
  }
}

function firstOf(texts: readonly string[]): string | undefined {
  return texts.length > 1 ? `${texts[0]} +${texts.length - 1}` : texts[0];
}
