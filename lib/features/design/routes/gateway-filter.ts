import { extensionsAt } from '@/lib/editing/design/designer';
import { appended } from '@/lib/editing/design/field-edits';
import { namespaceUnless } from '@/lib/editing/design/naming';
import { refuse } from '@/lib/editing/design/plan';
import type { Added, FilterBlock, FilterContext } from '@/lib/editing/design/route';
import { takesTls } from '@/lib/editing/design/ways';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type GatewayRule, hasDefaultMatch, onlyPath } from './gateway-rule';

interface RuleInRoute {
  model: Model;
  resource: Resource;
  door?: FrontDoor;
  field: string;
  spec: GatewayRule;
}

export function addGatewayFilter(place: RuleInRoute, filter: FilterBlock): Added {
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
  const extensions =
    extensionsAt(model, door) ??
    refuse('Gateway API has no such filter. It needs a Gateway that Traefik runs.');
  const { object, ref: extensionRef, edit } = extensions.filter(model, resource, filter, context);
  const { edits } = appended(resource, list, { type: 'ExtensionRef', extensionRef });
  return { edits: [...edits, edit], object, field: '' };
}

function contextOf({ model, resource, spec }: RuleInRoute): FilterContext {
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
