import { z } from 'zod';
import { conditions } from '@/lib/objects/schemas/metadata';
import { rule, unique, uniqueNames } from '@/lib/objects/schemas/rules';
import {
  dnsSubdomain,
  hostname,
  integer,
  labelSelector,
  port,
  sized,
  SUBDOMAIN,
  text,
} from '@/lib/objects/schemas/values';
import { group, kind, objectRef } from './references';

export function boundedMap(key: z.ZodString, value: z.ZodString, max: number) {
  return z
    .record(key, value)
    .refine((map) => Object.keys(map).length <= max, `At most ${max} entries are allowed here.`)
    .meta({ maxProperties: max });
}

export const tlsOptions = boundedMap(text, sized(0, 4096), 16);

const listenerTls = z
  .strictObject({
    mode: z.enum(['Terminate', 'Passthrough']),
    certificateRefs: z.array(objectRef).max(64),
    options: tlsOptions,
  })
  .partial()
  .check(
    rule((tls, report) => {
      if (tls.mode === 'Passthrough' || tls.certificateRefs?.length) return;
      if (Object.keys(tls.options ?? {}).length) return;
      report('A listener that terminates TLS needs certificateRefs or options.', 'certificateRefs');
    }),
  );

const allowedRoutes = z
  .strictObject({
    namespaces: z
      .strictObject({ from: z.enum(['Same', 'All', 'Selector']), selector: labelSelector })
      .partial(),
    kinds: z.array(z.strictObject({ group: group.optional(), kind })).max(8),
  })
  .partial();

const listener = z
  .strictObject({
    name: dnsSubdomain,
    protocol: sized(1, 255).regex(
      new RegExp(`^[a-zA-Z0-9]([-a-zA-Z0-9]*[a-zA-Z0-9])?$|${SUBDOMAIN}\\/[A-Za-z0-9]+$`),
      'must be a protocol such as HTTP, HTTPS, TLS, TCP or UDP',
    ),
    port,
    hostname: hostname.optional(),
    tls: listenerTls.optional(),
    allowedRoutes: allowedRoutes.optional(),
  })
  .check(
    rule(({ protocol, tls, hostname }, report) => {
      const isLayer4 = protocol === 'TCP' || protocol === 'UDP';
      if (tls && (isLayer4 || protocol === 'HTTP')) {
        report(`A listener of protocol ${protocol} takes no tls. Use HTTPS or TLS.`, 'tls');
      }
      if (protocol === 'HTTPS' && tls?.mode === 'Passthrough') {
        report(
          'An HTTPS listener terminates TLS. For Passthrough, use protocol TLS.',
          'tls',
          'mode',
        );
      }
      if (protocol === 'TLS' && !tls) report('A TLS listener needs tls with a mode.', 'tls');
      if (isLayer4 && hostname) report(`A ${protocol} listener takes no hostname.`, 'hostname');
    }),
  );

export const listeners = z
  .array(listener)
  .min(1)
  .max(64)
  .check(
    uniqueNames,
    unique<ListenerSpec>(
      (each) => [each.port, each.protocol, each.hostname].join(' '),
      (each) => `Listener ${each.name} has the port, protocol and hostname of an earlier listener.`,
    ),
  );

export const listenerStatuses = z
  .array(
    z.object({
      name: text,
      attachedRoutes: integer.optional(),
      supportedKinds: z.array(z.object({ group: text.optional(), kind: text })).optional(),
      conditions,
    }),
  )
  .optional();

export type ListenerSpec = z.infer<typeof listener>;
