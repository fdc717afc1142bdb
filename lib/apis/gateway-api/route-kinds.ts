import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource, ResourceOf } from '@/lib/objects/snapshot/resource';
import { GATEWAY_API, ROUTE_KINDS, type RouteKind } from './group';
import type { ParentRef } from './schemas/references';

export type Route = { [K in RouteKind]: ResourceOf<K> }[RouteKind];

export function isRoute(resource: Resource): resource is Route {
  return ROUTE_KINDS.some((kind) => kind === resource.kind);
}

/** Undefined for a parent that is no way into the cluster, such as a mesh's Service. */
export function parentOf(
  route: Resource,
  { group = GATEWAY_API, kind = 'Gateway', namespace, name }: ParentRef,
): Id | undefined {
  const isListenerOwner = group === GATEWAY_API && (kind === 'Gateway' || kind === 'ListenerSet');
  return isListenerOwner ? idOf(kind, namespace ?? route.namespace, name) : undefined;
}
