import { type Fault, NO_FAULTS } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { offloadAt } from '@/lib/model/offload';
import type { CheckRun } from '../check-run';
import { disagrees, protocolMismatch, tlsOnPlainPort } from '../mistakes/balancer';

/** A load balancer that ends TLS, and does not fit the listener behind it. */
export function balancerMismatches(listener: Listener, { model }: CheckRun): readonly Fault[] {
  const door = model.door(listener.door);
  if (!door?.offloads || listener.fault) return NO_FAULTS;
  return listener.ports.flatMap((port) => {
    const offload = offloadAt(door, port);
    if (!offload) return [];
    const faults = [
      ...(disagrees(offload, listener) ? [protocolMismatch(offload, listener)] : []),
      ...(port === 80 ? [tlsOnPlainPort(door, offload)] : []),
    ];
    return faults.map((fault) => ({ ...fault, compiled: fault, blocks: [listener.id] }));
  });
}
