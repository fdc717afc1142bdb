import { z } from 'zod';
import { accepts } from '@/lib/objects/schemas/accepts';
import { rule, unique } from '@/lib/objects/schemas/rules';
import {
  dnsLabel,
  int32,
  intOrText,
  labelKey,
  orEmpty,
  port,
  portName,
} from '@/lib/objects/schemas/values';

export const protocol = z.enum(['TCP', 'UDP', 'SCTP', '']);

const servicePort = z
  .strictObject({
    name: orEmpty(dnsLabel).optional(),
    protocol: protocol.optional(),
    appProtocol: labelKey.optional(),
    port,
    targetPort: intOrText.optional(),
    nodePort: int32.min(0).max(65535).optional(),
  })
  .check(
    rule(({ targetPort }, report) => {
      if (!targetPort || accepts(typeof targetPort === 'number' ? port : portName, targetPort))
        return;
      report(
        `targetPort must be a number from 1 to 65535, without quotes, or a container port's name of up to 15 lower-case letters, digits and hyphens, not ${JSON.stringify(targetPort)}.`,
        'targetPort',
      );
    }),
  );

export const ports = z.array(servicePort).check(
  unique<ServicePort>(
    ({ name }) => name || undefined,
    ({ name }) => `Two ports are named "${name}".`,
    'name',
  ),
  unique<ServicePort>(
    (each) => `${each.port}/${each.protocol || 'TCP'}`,
    (each) => `Port ${each.port} is listed twice.`,
    'port',
  ),
  unique<ServicePort>(
    (each) => (each.nodePort ? `${each.nodePort}/${each.protocol || 'TCP'}` : undefined),
    (each) => `Node port ${each.nodePort} is listed twice.`,
    'nodePort',
  ),
  rule<ServicePort[]>((all, report) => {
    const unnamed = all.findIndex(({ name }) => !name);
    if (all.length > 1 && unnamed >= 0) {
      report('A Service with several ports needs a name on each.', unnamed, 'name');
    }
  }),
);

export type ServicePort = z.infer<typeof servicePort>;
