import { disagrees, protocolMismatch, tlsOnPlainPort } from '@/lib/analysis/diagnosis/balancer';
import type { Listener } from '@/lib/model/front-door';
import { offloadAt } from '@/lib/model/offload';
import { type Flaw, NO_FLAWS } from '../flaw';
import type { Survey } from '../survey';

/** A load balancer that ends TLS, and does not fit the listener behind it. */
export function balancerMismatches(listener: Listener, { model }: Survey): readonly Flaw[] {
  const door = model.door(listener.door);
  if (!door?.offloads || listener.fault) return NO_FLAWS;
  return listener.ports.flatMap((port) => {
    const offload = offloadAt(door, port);
    if (!offload) return [];
    const faults = [
      ...(disagrees(offload, listener) ? [protocolMismatch(offload, listener)] : []),
      ...(port === 80 ? [tlsOnPlainPort(door, offload)] : []),
    ];
    return faults.map((fault) => ({ ...fault, fault, blocks: [listener.id] }));
  });
}
