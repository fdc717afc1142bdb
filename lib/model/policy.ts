import { z } from 'zod';
import type { Index } from '@/lib/base/collections/indexes';
import { compareText } from '@/lib/objects/snapshot/age';
import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

const targetRef = z.object({
  kind: z.string(),
  name: z.string(),
  namespace: z.string().optional(),
  sectionName: z.string().optional(),
});

export interface PolicyTarget {
  id: Id;
  /** A listener, a rule's name or a port's name. */
  section?: string;
}

const CLUSTER_SCOPED = ['GatewayClass', 'Namespace'];

/** What an object of any kind attaches itself to through `targetRefs` or `targetRef`. */
export function targetsOf(resource: Resource): PolicyTarget[] {
  const { spec } = resource.raw;
  if (typeof spec !== 'object' || !spec || !('targetRefs' in spec || 'targetRef' in spec))
    return [];
  const refs = [
    'targetRefs' in spec ? spec.targetRefs : [],
    'targetRef' in spec ? spec.targetRef : [],
  ].flat();
  return refs.flatMap((ref) => {
    const { data } = targetRef.safeParse(ref);
    if (!data) return [];
    const namespace = CLUSTER_SCOPED.includes(data.kind)
      ? ''
      : (data.namespace ?? resource.namespace);
    return { id: idOf(data.kind, namespace, data.name), section: data.sectionName };
  });
}

export const byTarget: Index<Resource> = {
  name: 'policy-target',
  keys: (resource) => targetsOf(resource).map((target) => target.id),
};

/** The policies attached to an object. With `section`, not those that name another section. */
export function policiesOn(snapshot: Snapshot, id: Id, section?: string): Resource[] {
  const applies = (target: PolicyTarget) =>
    target.id === id && (!section || !target.section || target.section === section);
  return snapshot
    .lookup(byTarget, id)
    .filter((policy) => targetsOf(policy).some(applies))
    .sort((a, b) => compareText(a.id, b.id));
}
