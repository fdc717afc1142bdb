import type { ParentRequest } from '@/lib/apis/gateway-api/attachment-faults';
import type { RuleSite } from '@/lib/apis/gateway-api/implementation';

// Traefik pools the listeners of all Gateways that a route names, once for each reference, and then
// holds every reference's section and port against the whole pool.

/** The references to other Gateways, as they act on this one. */
export function crossedRequests(
  { parent }: ParentRequest,
  all: readonly ParentRequest[],
): ParentRequest[] {
  const own = all.filter((one) => one.parent === parent).map(({ ref }) => ref.sectionName);
  return all
    .filter((one) => one.parent !== parent && !own.includes(one.ref.sectionName))
    .map((one) => ({ ...one, parent }));
}

/** What one route adds to a listener's attachedRoutes. */
export function timesCounted({ listener: { name, port, origin }, requests }: RuleSite): number {
  const pooled = requests.filter(({ parent }) => parent === origin.object);
  const fitting = requests.filter(
    ({ ref }) => (ref.sectionName ?? name) === name && (ref.port ?? port) === port,
  );
  return pooled.length * fitting.length;
}
