import { isMapping, type Mapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import { addBackend } from './backends';
import type { Plan } from './plan';
import type { Route, RouteRule } from './route';
import type { Way } from './ways';
import type { Workspace } from './workspace';

export const HEADER = { name: 'X-Canary', value: 'true' };

/** A password that the proxy checks against a Secret, or a Service that does the signing in. */
export type Guard = { secret: string } | { proxy: Id };

/** What the starters do to a route, in one API. Each refuses what its controller can't do. */
export interface Editor {
  addHost(hostname: string): Edit[];
  /** Gives another Service a first share of the requests. */
  split(second: Id): Edit[];
  /** Sends another Service the requests that have HEADER. */
  routeHeader(second: Id): Edit[];
  strip(prefix: string): Edit[];
  /** Guards all that these rules take under these paths. */
  protect(rules: readonly RouteRule[], paths: readonly string[], guard: Guard): Edit[];
}

/** A part of the route as it is written, with the fields that no schema here knows. */
export function writtenAt({ route }: Site, field: string): Mapping {
  const value = valueAt(route.resource.raw, parseField(field));
  return isMapping(value) ? value : {};
}

export function setting({ route }: Site, field: string, value: unknown): Edit {
  return { type: 'set', object: route.resource.id, field, value };
}

export function splitRules({ model, route, rules }: Site, second: Id): Edit[] {
  return rules.flatMap((rule) => addBackend(model, route, rule, second).edits);
}

/** The rule that takes the Service's most usual request. */
export function mainRule({ rules, ways }: Site): RouteRule[] {
  return rules.filter(({ field }) => field === ways[0].rule.origin.field);
}

/** What a starter works on. */
export interface Site {
  model: Model;
  service: Id;
  route: Route;
  /** The route's rules that send to the Service. */
  rules: RouteRule[];
  /** Requests that reach the Service through them, the most usual one first. */
  ways: [Way, ...Way[]];
}

/** What the proxies make of one of the route's rules. */
export function compiledOf({ model, route }: Site, { field }: RouteRule): Rule[] {
  return model.rulesOf(route.resource.id).filter(({ origin }) => origin.field === field);
}

/** The draft while a starter works on it. */
export interface Drafting {
  readonly workspace: Workspace;
  carryOut(plan: Plan): void;
}

/** Edits the site's route, and gives the model afterwards. */
export function change(draft: Drafting, { route }: Site, done: string, edits: Edit[]): Model {
  draft.carryOut({ title: done, done, edits, select: { object: route.resource.id, field: '' } });
  return draft.workspace.model;
}
