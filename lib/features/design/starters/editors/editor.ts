import { isMapping, type Mapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import { addBackend } from '../../gestures/rules';
import type { RouteRule } from '../../routes/route';
import type { Site } from '../site';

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
