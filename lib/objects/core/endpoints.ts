import { z } from 'zod';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { flag, int32, text, texts } from '@/lib/objects/schemas/values';
import { protocol } from './service-ports';

const targetRef = z.object({ kind: text, namespace: text, name: text }).partial();

const endpointPort = z.object({ name: text, port: int32, protocol, appProtocol: text }).partial();

export const endpointSlice = z.object({
  ...HEADER,
  addressType: z.enum(['IPv4', 'IPv6', 'FQDN']),
  ports: z.array(endpointPort).optional(),
  endpoints: z
    .array(
      z.object({
        addresses: texts.min(1).max(100),
        conditions: z
          .object({ ready: flag, serving: flag, terminating: flag })
          .partial()
          .optional(),
        hostname: text.optional(),
        nodeName: text.optional(),
        zone: text.optional(),
        targetRef: targetRef.optional(),
      }),
    )
    .max(1000)
    .optional(),
});

const addresses = z.array(
  z.object({
    ip: text,
    hostname: text.optional(),
    nodeName: text.optional(),
    targetRef: targetRef.optional(),
  }),
);

export const endpoints = z.object({
  ...HEADER,
  subsets: z
    .array(
      z.object({ addresses, notReadyAddresses: addresses, ports: z.array(endpointPort) }).partial(),
    )
    .optional(),
});
