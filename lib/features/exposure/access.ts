import { reportedAddresses } from '@/lib/apis/ingress/reported-addresses';
import { requestedScope } from '@/lib/model/addresses';
import type { Address } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { reachOf } from '@/lib/model/scope';
import { isKind } from '@/lib/objects/schemas/kinds';
import { authenticationOf, weakest } from '@/lib/routing/guards/authentication';
import { isUnmodelled } from '@/lib/routing/guards/foreign-settings';
import type { Way } from '@/lib/routing/walk/way';
import type { ExposureRow } from './row';

/** Who can reach a row, and what is asked of them. The table, its filters and its counts all ask here. */
export function accessOf(
  model: Model,
  ways: readonly Way[],
  main: Way,
): Pick<ExposureRow, 'addresses' | 'scope' | 'scopeReason' | 'authentication'> {
  const addresses = addressesOn(model, main);
  const { scope, reason } = reachOf({ addresses, reach: main.door?.reach });
  return {
    addresses,
    scope,
    scopeReason: reason,
    authentication: weakest(
      servingWays(ways, main).map((way) => authenticationOf(model, way.rule)),
    ),
  };
}

/** Those that do what the row says. */
export function servingWays(ways: readonly Way[], main: Way): Way[] {
  return ways.filter((way) => (main.blocked ?? !way.blocked) && !way.answer === !main.answer);
}

/** Where a rule is dialled. */
export function addressesOn(model: Model, way: Pick<Way, 'rule' | 'door'>): readonly Address[] {
  return ownAddresses(model, way) ?? way.door?.addresses ?? [];
}

/** With no proxy's Service in sight, an Ingress speaks for itself: a cloud gives each its own load balancer. */
function ownAddresses(
  { snapshot }: Model,
  { rule, door }: Pick<Way, 'rule' | 'door'>,
): Address[] | undefined {
  if (!door || door.uses?.some((id) => id.startsWith('Service/'))) return undefined;
  const route = snapshot.get(rule.route);
  if (!route || !isKind(route, 'Ingress')) return undefined;
  const reported = reportedAddresses(route);
  if (reported.length) return reported;
  const scope = isUnmodelled(door) ? requestedScope(route.annotations) : 'unknown';
  return scope === 'unknown' ? undefined : [{ value: '', scope }];
}
