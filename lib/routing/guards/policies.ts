import type { Index } from '@/lib/base/collections/indexes';
import { isMapping } from '@/lib/base/data';
import { policiesOn, targetsOf } from '@/lib/model/policy';
import { blindSpot } from '@/lib/objects/snapshot/coverage';
import { parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import type { Way } from '@/lib/routing/walk/way';

/** A policy of a kind that is not known to be about something else may authenticate. */
const OTHER_PURPOSES =
  /^(X?Backend(TLS|Traffic|LB)|(Client|Upstream|Proxy)Settings|RateLimit|Observability|HealthCheck)Policy$|^Telemetry$/;

function mayAuthenticate({ kind, raw: { spec } }: Resource): boolean {
  if (!isMapping(spec) || OTHER_PURPOSES.test(kind)) return false;
  if (kind === 'ClientTrafficPolicy') return isMapping(spec.tls) && 'clientValidation' in spec.tls;
  return Object.keys(spec).some((key) => !/^(target(Refs?|Selectors)|cors)$/.test(key));
}

/** Istio's and Envoy Gateway's policies can also choose their targets by label, or take a whole namespace. */
const SELECTING = ['AuthorizationPolicy', 'SecurityPolicy'];
const ISTIO_ROOT_NAMESPACE = 'istio-system';

const selectingIn: Index<Resource> = {
  name: 'selecting-policy',
  keys: (one) => (SELECTING.includes(one.kind) && !targetsOf(one).length ? [one.namespace] : []),
};

/** A policy on the way that may authenticate requests. */
export function guardingPolicy({ rule, listener }: Way, snapshot: Snapshot): Resource | undefined {
  const behind = [rule.route, ...rule.backends.map((backend) => backend.target)];
  const namespaces = [rule.door, ...behind].map((id) => parseId(id).namespace);
  return [
    ...behind.flatMap((id) => policiesOn(snapshot, id)),
    ...[rule.door, listener?.origin.object ?? rule.door].flatMap((id) =>
      policiesOn(snapshot, id, listener?.name),
    ),
    ...[...namespaces, ISTIO_ROOT_NAMESPACE].flatMap((namespace) =>
      snapshot.lookup(selectingIn, namespace),
    ),
  ].find((one) => !one.refusals.length && mayAuthenticate(one));
}

/** A sentence, where there may be such policies out of sight. */
export function hiddenPolicies({ door }: Way, { coverage }: Snapshot): string | undefined {
  const gap = coverage.unreadable.find(({ kind }) => SELECTING.includes(kind));
  if (gap) return `Objects of kind ${gap.kind} can't be seen, because ${gap.reason}.`;
  const because =
    door?.dialect.name === 'Istio' &&
    blindSpot(coverage, 'AuthorizationPolicy', ISTIO_ROOT_NAMESPACE);
  return because
    ? `Istio's policies for the whole mesh can't be seen, because ${because}.`
    : undefined;
}
