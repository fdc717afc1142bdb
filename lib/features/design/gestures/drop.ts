import { addBackend } from '@/lib/editing/design/backends';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import { listenerAt } from '@/lib/editing/design/route';
import type { Workspace } from '@/lib/editing/design/workspace';
import type { Model } from '@/lib/model/model';
import { parseId } from '@/lib/objects/snapshot/id';
import type { Block, Part } from '../part';
import { routeAt, ruleAt } from '../routes/apis';
import { addListener, newGateway } from './gateways';
import { moveLink } from './links';
import { attach, publish } from './publish';
import { addFilter, addMatch, addRule } from './rules';

const BLOCK_HOMES: Record<Block, string> = {
  gateway: 'A new Gateway goes on an empty part of the canvas.',
  listener: 'A listener goes on a Gateway.',
  route: 'A route goes on a listener.',
  rule: 'A rule goes on a route.',
  match: 'A match goes on a rule.',
};

/** What happens when one part is dropped on another, or a connection is drawn between the two. */
export function drop(workspace: Workspace, carried: Part, onto: Part): Plan {
  const { model } = workspace;
  switch (carried.type) {
    case 'service':
      return dropService(model, carried.id, onto);
    case 'listener':
      if (onto.type === 'canvas') return show(listenerAt(model, carried.id).door);
      if (onto.type === 'service') return dropService(model, onto.id, carried);
      return attach(
        model,
        routeUnder(model, onto, 'A listener connects to a route or a Service.'),
        listenerAt(model, carried.id),
      );
    case 'door':
      return onto.type === 'canvas'
        ? show(carried.id)
        : refuse('Drop it on an empty part of the canvas.');
    case 'route':
      return onto.type === 'listener'
        ? drop(workspace, onto, carried)
        : refuse('A route connects to a listener.');
    case 'rule':
      return onto.type === 'service'
        ? drop(workspace, onto, carried)
        : refuse('A rule connects to a Service.');
    case 'link':
      return moveLink(model, carried, onto);
    case 'filter':
      return addFilter(...ruleUnder(model, onto, 'A filter goes on a rule.'), carried.id);
    case 'block':
      return dropBlock(workspace, carried.id, onto);
    case 'canvas':
      return refuse("The canvas can't be carried.");
  }
}

function dropService(model: Model, service: string, onto: Part): Plan {
  if (onto.type === 'canvas') return show(service);
  if (onto.type === 'listener') return publish(model, listenerAt(model, onto.id), service);
  if (onto.type === 'route') return addRule(model, routeAt(model, onto.id), service);
  const home = 'A Service goes on a listener, a route or a rule.';
  return addBackend(model, ...ruleUnder(model, onto, home), service);
}

function dropBlock({ model, drafted }: Workspace, block: Block, onto: Part): Plan {
  const home = BLOCK_HOMES[block];
  const namespace = drafted.find((resource) => resource.namespace)?.namespace;
  switch (block) {
    case 'gateway':
      return onto.type === 'canvas' ? newGateway(model, namespace ?? 'default') : refuse(home);
    case 'listener':
      if (onto.type === 'listener') return addListener(model, listenerAt(model, onto.id).door);
      return onto.type === 'door' ? addListener(model, onto.id) : refuse(home);
    case 'route':
      return onto.type === 'listener' ? publish(model, listenerAt(model, onto.id)) : refuse(home);
    case 'rule':
      return addRule(model, routeUnder(model, onto, home));
    case 'match':
      return addMatch(...ruleUnder(model, onto, home));
  }
}

function show(id: string): Plan {
  const title = `Put ${parseId(id).name} on the canvas`;
  return { title, done: title, edits: [], show: id };
}

function routeUnder(model: Model, part: Part, otherwise: string) {
  if (part.type === 'rule') return routeAt(model, part.object);
  return part.type === 'route' ? routeAt(model, part.id) : refuse(otherwise);
}

function ruleUnder(model: Model, part: Part, otherwise: string) {
  if (part.type !== 'rule') refuse(otherwise);
  const route = routeAt(model, part.object);
  return [route, ruleAt(route, part.field)] as const;
}
