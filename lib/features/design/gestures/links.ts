import { parseField } from '@/lib/base/field';
import { addBackend, refuseRepeat } from '@/lib/editing/design/backends';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import { removal } from '@/lib/editing/design/removal';
import { listenerAt } from '@/lib/editing/design/route';
import { targetOf } from '@/lib/editing/design/target';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Edit } from '@/lib/objects/manifests/edit';
import { label } from '@/lib/objects/snapshot/id';
import type { Part } from '../part';
import { readRoute, routeAt, ruleAt } from '../routes/apis';
import { attach } from './publish';

/** Moves one end of a connection. */
export function moveLink(model: Model, link: Origin, onto: Part): Plan {
  const route = routeAt(model, link.object);
  const rule = route.rules.find(({ backends }) =>
    backends.some(({ field }) => field === link.field),
  );
  const backend = rule?.backends.find(({ field }) => field === link.field);
  if (!rule || !backend) {
    if (onto.type !== 'listener') refuse('This connection moves to another listener.');
    return attach(model, route, listenerAt(model, onto.id), link.field);
  }
  if (onto.type === 'service') {
    refuseRepeat(rule, onto.id);
    const target = targetOf(model.snapshot, onto.id, route.traffic);
    return {
      title: `Send to ${target.name} instead`,
      done: `Moved the connection to ${target.name}`,
      edits: route.repoint(link.field, target),
    };
  }
  if (onto.type !== 'rule') refuse('This connection moves to another Service or rule.');
  const other = routeAt(model, onto.object);
  const added = addBackend(model, other, ruleAt(other, onto.field), backend.target);
  const { field } = other.addBackend(
    ruleAt(other, onto.field),
    targetOf(model.snapshot, backend.target, other.traffic),
  );
  return {
    ...added,
    edits: [...added.edits, ...remove(model, link).edits],
    moves: { from: link, to: { object: onto.object, field } },
  };
}

/** Removes a part of an object, or takes the whole object out of the draft. */
export function remove(model: Model, { object, field }: Origin): Plan {
  if (!field) {
    const what = `${label(object)} out of the draft`;
    return { title: `Take ${what}`, done: `Took ${what}`, edits: [], discard: object };
  }
  const resource = model.snapshot.get(object) ?? refuse(`${label(object)} is not in the draft.`);
  const rules = readRoute(model, resource)?.rules ?? [];
  if (rules.length === 1 && rules[0]?.field === field) {
    refuse('A route needs a rule. Take the route out of the draft instead.');
  }
  const siblings = rules.find(({ backends }) => backends.some((each) => each.field === field));
  const left = siblings?.backends.filter((backend) => backend.field !== field) ?? [];
  // A lone backend gets everything, so its weight would only mislead.
  const unweigh: Edit[] =
    left.length === 1
      ? left.flatMap((backend) => removal(resource, parseField(`${backend.field}.weight`)))
      : [];
  return {
    title: 'Remove it',
    done: `Removed it from ${label(object)}`,
    edits: [...unweigh, ...removal(resource, parseField(field))],
  };
}
