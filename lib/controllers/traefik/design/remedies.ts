import { formatField } from '@/lib/base/field';
import { isWithin } from '@/lib/editing/design/plan';
import { referencesOf } from '@/lib/editing/design/references';
import { follow } from '@/lib/editing/design/ways';
import type { Workspace } from '@/lib/editing/design/workspace';
import type { Fault, Remedy } from '@/lib/model/fault';
import type { Rule } from '@/lib/model/rule';
import { label, parseId } from '@/lib/objects/snapshot/id';

/** A reference to a Middleware that is gone can go too. */
export function removalsFor({ model }: Workspace, { origin, related = [] }: Fault): Remedy[] {
  const resource = model.snapshot.get(origin.object);
  return (resource ? referencesOf(model, resource) : [])
    .filter(({ target }) => related.includes(target) && target.startsWith('Middleware/'))
    .filter(({ target }) => !model.snapshot.get(target))
    .filter(({ path }) => isWithin(origin.field, formatField(path)))
    .map(({ target, remove }) => ({ title: `Do without ${label(target)}`, edits: remove() }));
}

/** Traefik ranks by a rule's length, so one whose text grows may hide a narrower one. */
export function prioritiesFor(
  { base, model, drafted }: Workspace,
  { code, rule, request }: Fault,
): Remedy[] {
  if (code !== 'rule-shadowed' || !rule?.priority || !request) return [];
  const { winner } = follow(model, request);
  if (!winner?.priority || winner.layer !== rule.layer) return [];
  const ranking = ({ route, origin }: Rule, value: number): Remedy[] => {
    const position = /^spec\.routes\[(\d+)\]$/.exec(origin.field)?.[1];
    // Zero stands for no priority at all.
    if (!position || !value || !drafted.some(({ id }) => id === route)) return [];
    const title = `Give rule ${Number(position) + 1} of ${parseId(route).name} priority ${value}`;
    return [
      { title, edits: [{ type: 'set', object: route, field: `${origin.field}.priority`, value }] },
    ];
  };
  // Its rank in the source keeps its order with every other neighbour too.
  const earlier = base
    .rulesOf(winner.route)
    .find(({ origin }) => origin.field === winner.origin.field);
  const below = Math.min(earlier?.priority?.value ?? Infinity, rule.priority.value - 1);
  return [...ranking(winner, below), ...ranking(rule, winner.priority.value + 1)];
}
