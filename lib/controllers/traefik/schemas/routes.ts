import { z } from 'zod';
import { flag, integer, intOrText, text, texts } from '@/lib/objects/schemas/values';
import { serviceRef, serviceRefV2 } from './services';
import { count, domain, ref, refs, settings, traefikObject } from './values';

// People write priorities beyond the integers that JavaScript holds exactly.
const priorityV2 = z
  .number()
  .refine(Number.isInteger, 'priority must be a whole number.')
  .meta({ type: 'integer' });
const priority = priorityV2.max(9223372036854775000).meta({ type: 'integer' });

const tls = settings({
  secretName: text,
  certResolver: text,
  domains: z.array(domain),
  options: ref,
  store: ref,
});
const tcpTls = tls.extend({ passthrough: flag.optional() }).optional();

const entryPoints = texts.optional();
const ingressClassName = text.optional();

const routerV2 = z.strictObject({
  match: text,
  priority: priorityV2.optional(),
  middlewares: refs.optional(),
});
const router = routerV2.extend({ priority: priority.optional() });

export const ingressRouteV2 = traefikObject(
  z.strictObject({
    entryPoints,
    routes: z.array(
      routerV2.extend({ kind: z.enum(['Rule']), services: z.array(serviceRefV2).optional() }),
    ),
    tls: tls.optional(),
  }),
);

const httpRouter = router.extend(
  settings({
    kind: z.enum(['Rule']),
    services: z.array(serviceRef),
    syntax: text,
    observability: settings({
      accessLogs: flag,
      metrics: flag,
      tracing: flag,
      traceVerbosity: z.enum(['minimal', 'detailed']),
    }),
  }).shape,
);

export const ingressRoute = traefikObject(
  z.strictObject({
    entryPoints,
    ingressClassName,
    parentRefs: refs.optional(),
    routes: z.array(httpRouter),
    tls: tls.optional(),
  }),
);

const udpServiceV2 = ref.extend({
  port: intOrText,
  weight: integer.optional(),
  nativeLB: flag.optional(),
});
const udpService = udpServiceV2.extend({ weight: count.optional(), nodePortLB: flag.optional() });

export const proxyProtocol = settings({ version: integer.min(1).max(2) });

const tcpServiceV2 = udpServiceV2.extend(
  settings({ proxyProtocol: settings({ version: integer }), terminationDelay: integer }).shape,
);

const tcpService = udpService.extend(
  settings({ proxyProtocol, terminationDelay: integer, serversTransport: text, tls: flag }).shape,
);

export const ingressRouteTcpV2 = traefikObject(
  z.strictObject({
    entryPoints,
    routes: z.array(routerV2.extend({ services: z.array(tcpServiceV2).optional() })),
    tls: tcpTls,
  }),
);

export const ingressRouteTcp = traefikObject(
  z.strictObject({
    entryPoints,
    ingressClassName,
    routes: z.array(
      router.extend({
        services: z.array(tcpService).optional(),
        syntax: z.enum(['v3', 'v2']).optional(),
      }),
    ),
    tls: tcpTls,
  }),
);

export const ingressRouteUdpV2 = traefikObject(
  z.strictObject({ entryPoints, routes: z.array(settings({ services: z.array(udpServiceV2) })) }),
);

export const ingressRouteUdp = traefikObject(
  z.strictObject({
    entryPoints,
    ingressClassName,
    routes: z.array(settings({ services: z.array(udpService) })),
  }),
);
