import { maskHeaderValue } from '@/lib/objects/manifests/mask';
import { type Exchange, targetOf } from '@/lib/routing/filters/exchange';
import type { BackendRequest } from './result';

export function backendRequestOf(exchange: Exchange): BackendRequest {
  return {
    host: exchange.authority,
    path: targetOf(exchange),
    headers: shownHeaders(exchange.headers, exchange.request.headers),
  };
}

/** Masks the credentials that come from the cluster's objects. The caller knows their own. */
export function shownHeaders(
  headers: ReadonlyMap<string, string>,
  callersOwn?: ReadonlyMap<string, string>,
): Record<string, string> {
  return Object.fromEntries(
    [...headers].map(([name, value]) => [
      name,
      callersOwn?.get(name) === value ? value : maskHeaderValue(name, value),
    ]),
  );
}
