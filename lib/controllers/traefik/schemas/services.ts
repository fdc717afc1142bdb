import { z } from 'zod';
import {
  flag,
  integer,
  intOrText,
  oneOf,
  text,
  textMap,
  texts,
} from '@/lib/objects/schemas/values';
import { count, ref, refs, settings, traefikObject } from './values';

const cookieV2 = settings({ name: text, secure: flag, httpOnly: flag, sameSite: text });
const stickyV2 = settings({ cookie: cookieV2 });

const sticky = settings({
  cookie: settings({
    ...cookieV2.shape,
    sameSite: oneOf('none', 'lax', 'strict', 'None', 'Lax', 'Strict'),
    domain: text,
    path: text,
    maxAge: integer,
  }),
});

export const serviceRefV2 = ref.extend(
  settings({
    kind: z.enum(['Service', 'TraefikService']),
    port: intOrText,
    weight: integer,
    scheme: text,
    strategy: text,
    passHostHeader: flag,
    nativeLB: flag,
    serversTransport: text,
    responseForwarding: settings({ flushInterval: text }),
    sticky: stickyV2,
  }).shape,
);

const healthCheck = settings({
  path: text,
  hostname: text,
  port: integer,
  scheme: text,
  mode: text,
  method: text,
  status: integer,
  headers: textMap,
  followRedirects: flag,
  interval: intOrText,
  unhealthyInterval: intOrText,
  timeout: intOrText,
});

export const serviceRef = serviceRefV2.extend(
  settings({
    weight: count,
    strategy: oneOf('wrr', 'p2c', 'hrw', 'leasttime', 'RoundRobin'),
    sticky,
    middlewares: refs,
    nodePortLB: flag,
    healthCheck,
    passiveHealthCheck: settings({ failureWindow: intOrText, maxFailedAttempts: integer }),
  }).shape,
);

const percent = integer.optional();

export const traefikServiceV2 = traefikObject(
  settings({
    weighted: settings({ services: z.array(serviceRefV2), sticky: stickyV2 }),
    mirroring: serviceRefV2.extend({
      mirrors: z.array(serviceRefV2.extend({ percent })).optional(),
      maxBodySize: integer.optional(),
    }),
  }),
);

export const traefikService = traefikObject(
  settings({
    weighted: settings({ services: z.array(serviceRef), sticky }),
    mirroring: serviceRef.extend({
      mirrors: z.array(serviceRef.extend({ percent })).optional(),
      maxBodySize: integer.optional(),
      mirrorBody: flag.optional(),
    }),
    highestRandomWeight: settings({ services: z.array(serviceRef) }),
    failover: z.strictObject({
      service: serviceRef,
      fallback: serviceRef,
      errors: settings({ status: texts, maxRequestBodyBytes: integer }),
    }),
  }),
);

export type TraefikServiceRef = z.infer<typeof serviceRef>;
