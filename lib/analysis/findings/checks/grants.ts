import { GATEWAY_API } from '@/lib/apis/gateway-api/group';
import type { Index } from '@/lib/base/collections/indexes';
import { listed } from '@/lib/base/text/sentence';
import { rulesByUse } from '@/lib/model/contents';
import type { Fault, Remedy } from '@/lib/model/fault';
import { faultsOfListener, faultsOfRule } from '@/lib/model/fragment';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { isKind } from '@/lib/objects/schemas/kinds';
import { isModelled } from '@/lib/objects/schemas/schemas';
import { blindSpot } from '@/lib/objects/snapshot/coverage';
import { type Id, label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Flaw, NO_FLAWS, warning } from '../flaw';
import type { Survey } from '../survey';

const grantsNamedBy = (faults: Fault[]) =>
  faults.flatMap(({ related = [] }) => related.filter((id) => id.startsWith('ReferenceGrant/')));

/** A grant that nearly allows a refused reference is part of that finding. */
const byNearGrant: Index<Rule> = {
  name: 'near-grant',
  keys: (rule) => grantsNamedBy(faultsOfRule(rule)),
};

const routingIn: Index<Resource> = {
  name: 'gateway-api-in-namespace',
  keys: ({ group, kind, namespace }) =>
    group === GATEWAY_API && kind !== 'ReferenceGrant' ? [namespace] : [],
};

/** A permission that nothing needs is a way in for whoever gets hold of the other namespace. */
export function unusedGrant(grant: Resource, survey: Survey): readonly Flaw[] {
  if (!isKind(grant, 'ReferenceGrant') || grant.refusals.length) return NO_FLAWS;
  const { from, to } = grant.body.spec;
  const { coverage } = survey.model.snapshot;
  const isInSight = ({ group, kind, namespace }: (typeof from)[number]) =>
    group === GATEWAY_API &&
    isModelled(kind) &&
    !blindSpot(coverage, kind, namespace) &&
    (coverage.live || hasItsUsers(namespace, survey));
  if (!from.every(isInSight) || to.some(({ group }) => group)) return NO_FLAWS;
  const isUsed =
    survey.once('used by doors', () => usedByDoors(survey.model)).has(grant.id) ||
    [rulesByUse, byNearGrant].some((index) => survey.rules(index, grant.id).length);
  if (isUsed) return NO_FLAWS;
  const users = listed(from.map(({ kind, namespace }) => `${kind}s in ${namespace}`));
  return [
    warning({
      code: 'grant-unused',
      origin: { object: grant.id, field: 'spec.from' },
      message: `${label(grant.id)} lets ${users} refer to objects in ${grant.namespace}, but no reference relies on it. Remove it, unless a route that needs it is on its way.`,
      remedies: removal(grant.id),
    }),
  ];
}

/** Files that hold nothing of the other namespace say nothing of its routes. */
function hasItsUsers(namespace: string, survey: Survey): boolean {
  return Boolean(
    survey.objects(routingIn, namespace).length || survey.object(`Namespace/${namespace}`),
  );
}

function usedByDoors(model: Model): Set<Id> {
  const listeners = model.listeners();
  return new Set([
    ...[...model.doors(), ...listeners].flatMap(({ uses = [] }) => uses),
    ...grantsNamedBy(listeners.flatMap(faultsOfListener)),
  ]);
}

function removal(object: Id): () => Remedy[] {
  return () => [{ title: `Remove ${label(object)}`, edits: [{ type: 'delete', object }] }];
}
