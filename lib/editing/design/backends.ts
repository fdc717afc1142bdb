import type { Model } from '@/lib/model/model';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { type Plan, refuse } from './plan';
import type { Route, RouteRule } from './route';
import { targetOf } from './target';
import { reweigh } from './weights';

/** What a newcomer to a rule starts with, as a canary would. */
export const FIRST_PERCENT = 10;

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
