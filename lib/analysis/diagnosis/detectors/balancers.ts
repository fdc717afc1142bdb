import { protocolMismatch, tlsOnPlainPort } from '@/lib/analysis/findings/mistakes/balancer';
import { amend } from '@/lib/editing/amend';
import type { Cluster } from '@/lib/model/cluster';
import { takerOf } from '@/lib/routing/walk/served';
import type { Trip } from '@/lib/routing/walk/walk';
import type { Suspect } from '../suspect';

/** A load balancer that ends TLS keeps the request from the proxy, or from its TLS routes. */
export function balancersInTheWay({ model, journey }: Trip): Suspect[] {
  const { request, ending, entrance, listener, contest } = journey;
  if (ending.type === 'plain-at-balancer' && entrance)
    return [{ fault: tlsOnPlainPort(entrance.door, ending.offload), score: 0 }];
  const offload = request.offloaded?.by;
  if (!offload || takerOf(journey)) return [];
  if (ending.type === 'wrong-protocol')
    return [{ fault: protocolMismatch(offload, ending.listener), score: 0 }];
  const meant = contest?.candidates.find(
    ({ barred, matches }) => matches && barred === 'needs-tls',
  )?.rule;
  if (!meant || !listener) return [];
  const fault = protocolMismatch(offload, listener);
  const remedies = (cluster: Cluster) => [
    ...(fault.remedies?.(cluster) ?? []),
    ...amend(model, meant, (api, site) => api.acceptPlain?.(site, listener)),
  ];
  return [{ fault: { ...fault, remedies }, meant, score: 0.3 }];
}
