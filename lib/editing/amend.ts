import { fieldAt } from '@/lib/base/data';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Amender, Site } from './amender';

declare module '@/lib/model/controller' {
  interface Controller {
    amenders?: readonly Amender[];
    /** The fields in which its routes choose their door, their listeners or TLS. */
    placement?: Placement;
  }
}

export type Placement = Partial<Record<'door' | 'listener' | 'tls', readonly string[]>>;

/** The remedies that make one change to a rule, in whichever API it is written. */
export function amend(
  model: Model,
  rule: Rule,
  change: (api: Amender, site: Site) => Remedy[] | undefined,
): Remedy[] {
  const route = model.snapshot.get(rule.route);
  if (!route) return [];
  const site = { model, rule, route };
  return model.controllers
    .flatMap(({ amenders = [] }) => amenders)
    .filter((api) => api.handles(site))
    .flatMap((api) => change(api, site) ?? []);
}

/** The field in which a route, of whichever API, chooses its door, its listeners or TLS. */
export function placementField(
  { controllers, snapshot }: Model,
  route: Id,
  of: keyof Placement,
): string {
  const fields = controllers.flatMap(({ placement }) => placement?.[of] ?? []);
  return fields.find((field) => fieldAt(snapshot.get(route)?.raw, field) !== undefined) ?? 'spec';
}
