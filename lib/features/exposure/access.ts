import { addressesOn } from '@/lib/apis/ingress/reported-addresses';
import type { Model } from '@/lib/model/model';
import { reachOf } from '@/lib/model/scope';
import { authenticationOf, weakest } from '@/lib/routing/guards/authentication';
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
