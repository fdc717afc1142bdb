import { absenceOf } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import { compilerOf } from '@/lib/model/compiler';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { assumedGateway } from './assumed-parent';
import { noSuchParent } from './attachment-faults';
import type { Problem } from './conditions';
import { allowedSets, gatewayOfSet } from './declared';
import { ownerConditions } from './gateway';
import { classOf } from './gateway-class';
import { compileListeners } from './listeners';
import { admitsNamespace, admitting, describeAdmitted } from './namespaces';

export const listenerSetCompiler = compilerOf('ListenerSet', (set, cluster, out) => {
  const door = gatewayOfSet(set);
  const gateway = cluster.get('Gateway', parseId(door).namespace, parseId(door).name);
  const because = gateway ? undefined : absenceOf(cluster, door);
  if (because) out.doors.push(assumedGateway(door, because));
  const ownerProblem = because ? undefined : refusalOf(cluster, set, gateway);
  const invalid = compileListeners(set, { door, gateway, ownerProblem }, cluster, out);
  out.conditions.unshift(...ownerConditions(set.id, ownerProblem, invalid));
});

function refusalOf(
  cluster: Cluster,
  set: ResourceOf<'ListenerSet'>,
  gateway?: ResourceOf<'Gateway'>,
): Problem | undefined {
  if (!gateway) {
    const fault = noSuchParent(
      cluster,
      { object: set.id, field: 'spec.parentRef' },
      gatewayOfSet(set),
    );
    return { reason: 'ParentNotAccepted', fault: { ...fault, stage: 'listener' } };
  }
  const rule = allowedSets(gateway);
  if (admitsNamespace(cluster, rule, set.namespace)) {
    const fault = classOf(cluster, gateway).problem?.fault;
    return fault && { reason: 'ParentNotAccepted', fault };
  }
  return {
    reason: 'NotAllowed',
    fault: {
      code: 'listener-set-not-allowed',
      stage: 'listener',
      severity: 'error',
      origin: { object: set.id, field: 'spec.parentRef' },
      related: [gateway.id],
      message: `${label(set.id)} adds no listeners, since ${label(gateway.id)} admits ${describeAdmitted(rule, 'ListenerSets')}. The Gateway's owner must allow it in allowedListeners.`,
      remedies: (now) => admitting(now, rule, set.namespace, label(gateway.id)),
    },
  };
}
