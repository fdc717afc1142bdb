import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Bodies, Kind } from './schemas';

export { KINDS, type KindEntry } from './catalogue';
export { isModelled, type Bodies, type Kind } from './schemas';

export type { SecretContents } from '@/lib/objects/core/configuration';
export type { IngressBackend, IngressPath, IngressRule } from '@/lib/apis/ingress/schemas';
export type { ServicePort } from '@/lib/objects/core/service-ports';
export type { Container, PodSpec } from '@/lib/objects/core/workloads';
export type { GrpcFilter, HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
export type { GrpcRule, HttpRule } from '@/lib/apis/gateway-api/schemas/http-route';
export type { ListenerSpec } from '@/lib/apis/gateway-api/schemas/listener';
export type { GrpcMatch, HttpMatch } from '@/lib/apis/gateway-api/schemas/matches';
export type { BackendRef, ObjectRef, ParentRef } from '@/lib/apis/gateway-api/schemas/references';
export type { StreamRule } from '@/lib/apis/gateway-api/schemas/stream-routes';
export type { Metadata, ReportedCondition } from './metadata';
export type { MiddlewareSpec } from '@/lib/controllers/traefik/schemas/middleware';
export type { TraefikServiceRef } from '@/lib/controllers/traefik/schemas/services';
export type { TraefikRef } from '@/lib/controllers/traefik/schemas/values';
export type { LabelSelector } from './values';

export type ResourceOf<K extends Kind> = Resource<Bodies[K]>;

/** Sound because `resourceFrom` gives every object of a modelled kind a body of that kind's type. */
export function isKind<K extends Kind>(resource: Resource, kind: K): resource is ResourceOf<K> {
  return resource.kind === kind;
}
