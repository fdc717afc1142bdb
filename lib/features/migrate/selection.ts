import { InputError } from '@/lib/base/errors';
import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { MigrateOptions } from './migration';
import { isOldGatewayApi, OLD_GATEWAY_KINDS } from './upgrade/gateway-api';

export const OLD_ROUTE_KINDS = [
  'Ingress',
  'IngressRoute',
  'IngressRouteTCP',
  'IngressRouteUDP',
  'Route',
];

/** The objects that have a Gateway API form, sorted by id. */
export function migratable({ snapshot }: Model): Resource[] {
  return [
    ...OLD_ROUTE_KINDS.flatMap((kind) => snapshot.ofKind(kind)),
    ...OLD_GATEWAY_KINDS.flatMap((kind) =>
      snapshot.ofKind(kind).filter((one) => isOldGatewayApi(snapshot, one)),
    ),
  ].sort((a, b) => compareText(a.id, b.id));
}

export function selected(
  model: Model,
  { objects = [], namespaces = [] }: MigrateOptions,
): Resource[] {
  const all = migratable(model);
  const ids = new Set(all.map(({ id }) => id));
  const unknown = objects.find((id) => !ids.has(id));
  if (unknown !== undefined) {
    if (model.snapshot.get(unknown))
      throw new InputError(
        `${label(unknown)} is nothing to migrate. Name an ${listed(OLD_ROUTE_KINDS, 'or')}.`,
      );
    const [near] = nearNames(unknown, [...ids]);
    throw new InputError(
      `There is no ${unknown}. ${near ? `Did you mean ${near}?` : 'Write an object as Ingress/NAMESPACE/NAME.'}`,
    );
  }
  const chosen = new Set(objects);
  return all.filter(
    ({ id, namespace }) =>
      (!chosen.size || chosen.has(id)) && (!namespaces.length || namespaces.includes(namespace)),
  );
}
