import { amend } from '@/lib/editing/amend';
import type { Cluster } from '@/lib/model/cluster';
import { takerOf } from '@/lib/routing/walk/served';
import { protocolMismatch, tlsOnPlainPort } from '../balancer';
import type { Scene, Suspect } from '../suspect';

/** A load balancer that ends TLS keeps the request from the proxy, or from its TLS routes. */
export function balancersInTheWay({ model, journey }: Scene): Suspect[] {
  const { call, ending, entrance, listener, contest } = journey;
  if (ending.type === 'plain-at-balancer' && entrance)
    return [{ fault: tlsOnPlainPort(entrance.door, ending.offload), doubt: 0 }];
  const offload = call.offloaded?.by;
  if (!offload || takerOf(journey)) return [];
  if (ending.type === 'wrong-protocol')
    return [{ fault: protocolMismatch(offload, ending.listener), doubt: 0 }];
  const meant = contest?.contenders.find(
    ({ barred, matches }) => matches && barred === 'needs-tls',
  )?.rule;
  if (!meant || !listener) return [];
  const fault = protocolMismatch(offload, listener);
  const remedies = (cluster: Cluster) => [
    ...(fault.remedies?.(cluster) ?? []),
    ...amend(model, meant, (api, site) => api.acceptPlain?.(site, listener)),
  ];
  return [{ fault: { ...fault, remedies }, meant, doubt: 0.3 }];
}
