import { listed } from '@/lib/base/text/sentence';
import type { Protocol } from '@/lib/model/front-door';
import { inside } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { Problem } from './conditions';
import type { Declared } from './declared';

export const PROTOCOLS: readonly Protocol[] = ['HTTP', 'HTTPS', 'TLS', 'TCP', 'UDP'];

export function unsupportedProtocol({ name, origin, protocol }: Declared): Problem {
  const at = inside(origin, 'protocol');
  const meant = PROTOCOLS.filter((known) => known === protocol.toUpperCase());
  return {
    reason: 'UnsupportedProtocol',
    fault: {
      code: 'listener-protocol-unsupported',
      stage: 'listener',
      // A name with a domain, or Istio's HBONE, is a controller's own protocol.
      severity: protocol.includes('/') || protocol === 'HBONE' ? 'info' : 'error',
      origin: at,
      message: `Listener ${name} of ${label(origin.object)} has the protocol ${protocol}, which the Gateway API does not define. Use ${listed(PROTOCOLS, 'or')}.`,
      remedies: () => meant.map((known) => setting(`Use protocol ${known}`, at, known)),
    },
  };
}
