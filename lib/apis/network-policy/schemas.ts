import { z } from 'zod';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { int32, intOrText, labelSelector, text, texts } from '@/lib/objects/schemas/values';

const peer = z
  .strictObject({
    podSelector: labelSelector,
    namespaceSelector: labelSelector,
    ipBlock: z.strictObject({ cidr: text, except: texts.optional() }),
  })
  .partial();
const ports = z.array(
  z
    .strictObject({ protocol: z.enum(['TCP', 'UDP', 'SCTP']), port: intOrText, endPort: int32 })
    .partial(),
);

export const networkPolicy = z.strictObject({
  ...HEADER,
  spec: z
    .strictObject({
      podSelector: labelSelector,
      policyTypes: z.array(z.enum(['Ingress', 'Egress'])),
      ingress: z.array(z.strictObject({ from: z.array(peer), ports }).partial()),
      egress: z.array(z.strictObject({ to: z.array(peer), ports }).partial()),
    })
    .partial()
    .optional(),
  status: z.unknown().optional(),
});

export type PolicyPeer = z.infer<typeof peer>;
