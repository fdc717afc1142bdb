import { z } from 'zod';
import { conditions, HEADER } from '@/lib/objects/schemas/metadata';
import { int32, intOrText, text } from '@/lib/objects/schemas/values';

const target = z.object({
  kind: text.optional(),
  name: text,
  weight: int32.min(0).max(256).optional(),
});

const headerActions = z
  .array(
    z.object({
      name: text,
      action: z.object({
        type: z.enum(['Set', 'Delete']),
        set: z.object({ value: text }).optional(),
      }),
    }),
  )
  .optional();

export const openShiftRoute = z.object({
  ...HEADER,
  spec: z.object({
    host: text.optional(),
    subdomain: text.optional(),
    path: text.regex(/^(\/|$)/, 'must start with "/"').optional(),
    to: target,
    alternateBackends: z.array(target).max(3).optional(),
    port: z.object({ targetPort: intOrText }).optional(),
    wildcardPolicy: z.enum(['None', 'Subdomain', '']).optional(),
    httpHeaders: z
      .object({ actions: z.object({ request: headerActions, response: headerActions }).optional() })
      .optional(),
    tls: z
      .object({
        termination: z.enum(['edge', 'reencrypt', 'passthrough']),
        insecureEdgeTerminationPolicy: z.enum(['None', 'Allow', 'Redirect', '']).optional(),
        certificate: text.optional(),
        caCertificate: text.optional(),
        destinationCACertificate: text.optional(),
        externalCertificate: z.object({ name: text.optional() }).optional(),
      })
      .optional(),
  }),
  status: z
    .object({
      ingress: z
        .array(
          z
            .object({ host: text, routerName: text, routerCanonicalHostname: text, conditions })
            .partial(),
        )
        .optional(),
    })
    .optional(),
});
