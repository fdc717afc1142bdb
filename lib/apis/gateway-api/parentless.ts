import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { NO_DOOR } from '@/lib/model/front-door';
import { covers } from '@/lib/model/hostname';
import { setting } from '@/lib/model/remedy';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { GATEWAY_API } from './group';
import { parentOf, type Route } from './route-kinds';
import type { ParentRef } from './schemas/references';

const MAX_SUGGESTED_GATEWAYS = 3;

/** For a route that names no Gateway: why, and the door to show it at. A mesh's route has none. */
export function withoutGateway(cluster: Cluster, route: Route): { fault: Fault; door?: Id } {
  const refs: readonly ParentRef[] = route.body.spec.parentRefs ?? [];
  const foreign = refs.find(({ kind = 'Gateway' }) => !/^gateways?(class)?$/i.test(kind));
  if (!foreign) return { fault: withoutParent(cluster, route, refs[0]), door: NO_DOOR };
  const { kind = '', namespace = route.namespace, name } = foreign;
  const parent = idOf(kind, namespace, name);
  const isInMesh = kind.startsWith('Service');
  const fault: Fault = {
    code: 'parent-not-modelled',
    stage: 'attachment',
    severity: 'info',
    origin: { object: route.id, field: `spec.parentRefs[${refs.indexOf(foreign)}]` },
    message: isInMesh
      ? `${label(route.id)} routes requests inside a mesh, for ${label(parent)}, and is behind no front door.`
      : `${label(route.id)} is attached to ${label(parent)}, a kind that is not modelled, so what it serves is unknown.`,
  };
  return { fault, door: isInMesh ? undefined : parent };
}

function withoutParent({ coverage }: Cluster, route: Route, ref: ParentRef | undefined): Fault {
  const origin = { object: route.id, field: 'spec.parentRefs' };
  const why = ref
    ? `its parentRef is to kind ${ref.kind ?? 'Gateway'} of group ${JSON.stringify(ref.group ?? GATEWAY_API)}, which is no Gateway. Leave both out.`
    : 'it has no parentRefs. A route must name its Gateway; labels do not bind it.';
  const mayBePatch = !ref && coverage.kustomized;
  return {
    code: 'route-without-parent',
    stage: 'attachment',
    severity: mayBePatch ? 'warning' : 'error',
    origin,
    message: `${label(route.id)} is attached to nothing, since ${why}${mayBePatch ? ' If it is a patch, read what kustomize build prints instead.' : ''}`,
    remedies: (cluster) =>
      likeliestGateways(cluster, route, ref).map(({ id, name, namespace }) =>
        setting(`Attach to ${label(id)}`, origin, [
          {
            name,
            namespace: namespace === route.namespace ? undefined : namespace,
            sectionName: ref?.sectionName,
          },
        ]),
      ),
  };
}

/** The one that it names, then those with a listener for its host, then those of its neighbours. */
function likeliestGateways(cluster: Cluster, route: Route, ref: ParentRef | undefined) {
  const { spec } = route.body;
  const hosts = ('hostnames' in spec && spec.hostnames) || [];
  const usedNearby = new Set(
    cluster
      .list('HTTPRoute', route.namespace)
      .flatMap((other) => (other.body.spec.parentRefs ?? []).map((one) => parentOf(other, one))),
  );
  const likelihood = ({ id, name, body }: ResourceOf<'Gateway'>) => {
    const namesHost = body.spec.listeners.some(
      ({ hostname }) => hostname && hosts.some((host) => covers(hostname, host)),
    );
    return 4 * Number(name === ref?.name) + 2 * Number(namesHost) + Number(usedNearby.has(id));
  };
  return cluster
    .list('Gateway')
    .toSorted((a, b) => likelihood(b) - likelihood(a))
    .slice(0, MAX_SUGGESTED_GATEWAYS);
}
