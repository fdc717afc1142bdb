import type { Address } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { authenticationOf, weakest } from './authentication';
import type { ExposureRow } from './row';
import type { Way } from './way';

/** Who can reach a row, and what is asked of them. The table, its filters and its counts all ask here. */
export function accessOf(
  model: Model,
  ways: readonly Way[],
  main: Way,
): Pick<ExposureRow, 'scope' | 'authentication'> {
  return {
    scope: scopeOf(main.door?.addresses ?? []),
    authentication: weakest(
      servingWays(ways, main).map((way) => authenticationOf(model, way.rule)),
    ),
  };
}

/** Those that do what the row says. */
export function servingWays(ways: readonly Way[], main: Way): Way[] {
  return ways.filter((way) => (main.blocked ?? !way.blocked) && !way.answer === !main.answer);
}

export function scopeOf(addresses: readonly Address[]): Address['scope'] {
  if (addresses.some(({ scope }) => scope === 'public')) return 'public';
  const allInternal = addresses.length > 0 && addresses.every(({ scope }) => scope === 'internal');
  return allInternal ? 'internal' : 'unknown';
}
