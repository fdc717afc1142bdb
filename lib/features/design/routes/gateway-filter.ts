import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { isKind } from '@/lib/objects/schemas/kinds';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { FilterBlock, FilterContext } from '../filters';
import { namespaceUnless } from '../naming';
import { refuse } from '../plan';
import { type GatewayRule, hasDefaultMatch, onlyPath } from './gateway-rule';
import { newMiddleware } from './middleware';
import { appended } from './reference';
import type { Added } from './route';
import { takesTls } from './tls';

interface Place {
  model: Model;
  resource: Resource;
  door?: FrontDoor;
  field: string;
  spec: GatewayRule;
}

export function addGatewayFilter(place: Place, filter: FilterBlock): Added {
  const { model, resource, door, field, spec } = place;
  const list = `${field}.filters`;
  const context = contextOf(place);
  if (resource.kind === 'GRPCRoute' && !filter.grpc) {
    refuse(`A GRPCRoute has no ${filter.title} filter.`);
  }
  if (filter.gateway) {
    const added = appended(resource, list, filter.gateway(context));
    // A rule that answers keeps no backends, and no longer needs the default match to fill it.
    const isFiller = hasDefaultMatch(spec);
    const gone = filter.answers
      ? ['backendRefs', ...(isFiller && !spec.backendRefs ? ['matches'] : [])]
      : [];
    const removals = gone.map((key): Edit => ({
      type: 'remove',
      object: resource.id,
      field: `${field}.${key}`,
    }));
    return { ...added, edits: [...added.edits, ...removals] };
  }
  if (!door || !isTraefikGateway(model, door)) {
    refuse('Gateway API has no such filter. It needs a Gateway that Traefik runs.');
  }
  const { name, object, edit } = newMiddleware(model, resource, filter, context);
  const extensionRef = { group: 'traefik.io', kind: 'Middleware', name };
  const { edits } = appended(resource, list, { type: 'ExtensionRef', extensionRef });
  return { edits: [...edits, edit], object, field: '' };
}

export function isTraefikGateway({ snapshot, cluster }: Model, door: FrontDoor): boolean {
  const gateway = snapshot.get(door.id);
  if (!gateway || !isKind(gateway, 'Gateway')) return false;
  const name = gateway.body.spec.gatewayClassName;
  return (cluster.get('GatewayClass', '', name)?.body.spec.controllerName ?? name).includes(
    'traefik',
  );
}

function contextOf({ model, resource, spec }: Place): FilterContext {
  const ref = spec.backendRefs?.[0];
  const own = resource.namespace;
  const path = onlyPath(spec);
  return {
    name: resource.name,
    prefixes: path?.type === 'PathPrefix' ? [path.value] : [],
    exact: path?.type === 'Exact',
    plain: !takesTls(model, resource.id),
    backend: ref && {
      name: ref.name,
      ...namespaceUnless(own, ref.namespace ?? own),
      port: ref.port ?? 80,
    },
  };
}
