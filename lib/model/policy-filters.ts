import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import { remembered } from '@/lib/base/collections/remembered';
import { isMapping } from '@/lib/base/data';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { Cluster, derived } from './cluster';
import type { Controller } from './controller';
import type { Filter } from './filter';
import { byTarget, type PolicyKind, targetsOf, unmodelledPolicy } from './policy';
import type { Rule } from './rule';

/** Kinds that are known, whoever defines them, to be about something else than who gets in. */
const OTHER_PURPOSES =
  /^(X?Backend(TLS|Traffic|LB)|(Client|Upstream|Proxy)Settings|RateLimit|Observability|HealthCheck)Policy$|^Telemetry$/;

const ANY = '*';

export const policyKindsOf = remembered((controllers: readonly Controller[]): PolicyKind[] =>
  controllers.flatMap(({ policies = [] }) => policies),
);

/** Every policy under ANY, and one without targets under its namespace too. */
const byReach = remembered((kinds: readonly PolicyKind[]): Index<Resource> => ({
  name: 'policy-reach',
  keys(resource) {
    if (targetsOf(resource).length) return [ANY];
    const own = kinds.find(({ kind, selects }) => selects && kind === resource.kind);
    return own ? [ANY, resource.namespace] : [];
  },
}));

const hasPolicies = derived(
  'has-policies',
  (cluster) => cluster.lookupAny(byReach(policyKindsOf(cluster.controllers)), ANY).length > 0,
);

/** Puts the policies on each rule's way before its filters. Nothing else looks policies up. */
export function withPolicies(cluster: Cluster, rules: Rule[]): Rule[] {
  if (!rules.length || !hasPolicies(cluster)) return rules;
  return rules.map((rule) => {
    const filters = policiesOn(cluster, rule).flatMap((policy) => filtersOf(cluster, policy));
    return filters.length ? { ...rule, filters: [...filters, ...rule.filters] } : rule;
  });
}

/** The narrowest first. */
function policiesOn(cluster: Cluster, { route, door, listener, backends }: Rule): Resource[] {
  const kinds = policyKindsOf(cluster.controllers);
  const attached = (id: Id, section?: string) =>
    cluster
      .lookupAny(byTarget, id)
      .filter((policy) =>
        targetsOf(policy).some(
          (one) => one.id === id && (!section || (one.section ?? section) === section),
        ),
      );
  const [owner = door, section] = listener?.split('#') ?? [];
  const behind = [route, ...backends.map(({ target }) => target)];
  const namespaces = [door, ...behind].map((id) => parseId(id).namespace);
  return unique([
    ...behind.flatMap((id) => attached(id)),
    ...[door, owner].flatMap((id) => attached(id, section)),
    ...unique(namespaces).flatMap((namespace) => cluster.lookupAny(byReach(kinds), namespace)),
    ...kinds.flatMap(({ kind, rootNamespace }) =>
      rootNamespace
        ? cluster.lookupAny(byReach(kinds), rootNamespace).filter((one) => one.kind === kind)
        : [],
    ),
  ]);
}

function filtersOf({ controllers }: Cluster, policy: Resource): Filter[] {
  const own = policyKindsOf(controllers).find(({ kind }) => kind === policy.kind);
  return own?.filters?.(policy) ?? [unmodelledPolicy(policy, mayAuthenticate(policy))];
}

function mayAuthenticate({ kind, raw: { spec } }: Resource): boolean {
  if (!isMapping(spec) || OTHER_PURPOSES.test(kind)) return false;
  return Object.keys(spec).some((key) => !/^(target(Refs?|Selectors)|cors)$/.test(key));
}
