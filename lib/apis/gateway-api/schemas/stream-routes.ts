import { z } from 'zod';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { isIp } from '@/lib/objects/schemas/rules';
import { dnsSubdomain, hostname } from '@/lib/objects/schemas/values';
import { attachment } from './http-route';
import { backendRef, routeStatus, serviceHasPort } from './references';

const streamRule = z.strictObject({
  name: dnsSubdomain.optional(),
  backendRefs: z.array(backendRef.check(serviceHasPort)).min(1).max(16),
});

function route<Spec extends z.ZodRawShape>(maxRules: number, spec: Spec) {
  return z.strictObject({
    ...HEADER,
    spec: z.strictObject({
      ...attachment,
      ...spec,
      rules: z.array(streamRule).min(1).max(maxRules),
    }),
    status: routeStatus.optional(),
  });
}

const serverName = hostname.refine(
  (name) => !isIp(name, 'refused'),
  'TLS names a server by host name, so an IP address is not allowed here.',
);

/** TCPRoute and UDPRoute. */
export const portRoute = route(1, {});
export const portRouteV1alpha2 = route(16, {});

export const tlsRoute = route(1, { hostnames: z.array(serverName).min(1).max(1024) });
export const tlsRouteV1alpha2 = route(16, { hostnames: z.array(hostname).max(1024).optional() });
