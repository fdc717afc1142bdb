import { z } from 'zod';
import { conditions, HEADER } from '@/lib/objects/schemas/metadata';
import { text, texts } from '@/lib/objects/schemas/values';

export const certificate = z.object({
  ...HEADER,
  spec: z.object({
    secretName: text,
    issuerRef: z.object({ name: text, kind: text.optional(), group: text.optional() }),
    commonName: text.optional(),
    dnsNames: texts.optional(),
    ipAddresses: texts.optional(),
  }),
  status: z
    .object({ conditions, notBefore: text, notAfter: text, renewalTime: text })
    .partial()
    .optional(),
});

/** Issuer and ClusterIssuer. */
export const issuer = z.object({
  ...HEADER,
  spec: z
    .object({
      acme: z.object({ server: text.optional() }),
      ca: z.object({ secretName: text.optional() }),
      selfSigned: z.object({}),
      vault: z.object({}),
      venafi: z.object({}),
    })
    .partial(),
  status: z.object({ conditions }).optional(),
});
