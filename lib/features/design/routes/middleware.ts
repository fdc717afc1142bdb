import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { MiddlewareSpec } from '@/lib/objects/schemas/kinds';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { FilterBlock, FilterContext } from '../filters';
import { freeName, manifest } from '../naming';
import { refuse } from '../plan';

export function newMiddleware(
  model: Model,
  route: Resource,
  filter: FilterBlock,
  context: FilterContext,
) {
  if (!filter.middleware) refuse(`Traefik has no Middleware for the ${filter.title} filter.`);
  return middlewareBeside(model, route, filter.id, filter.middleware(context));
}

/** A Middleware beside the route that is to use it, and in its API group. */
export function middlewareBeside(
  { snapshot }: Model,
  route: Resource,
  purpose: string,
  spec: MiddlewareSpec,
) {
  const { namespace } = route;
  const kind = 'Middleware';
  const name = freeName(snapshot, kind, namespace, `${route.name}-${purpose}`);
  const apiVersion = `${route.kind === 'IngressRoute' ? route.group : 'traefik.io'}/v1alpha1`;
  const edit: Edit = {
    type: 'create',
    manifest: manifest({ apiVersion, kind, namespace, name }, spec),
  };
  return { name, object: idOf(kind, namespace, name), edit };
}
