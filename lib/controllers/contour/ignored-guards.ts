import type { Fault } from '@/lib/model/fault';
import { inside, type Origin } from '@/lib/model/origin';
import { label } from '@/lib/objects/snapshot/id';
import { unknownProvider } from './guards';
import { invalidRanges } from './invalid-routes';
import type { HttpProxy, ProxyRoute, VirtualHost } from './schemas';
import type { Root } from './virtual-host';

/** Guards that an HTTPProxy asks for, and is served without. */
export function ignoredGuards(proxy: HttpProxy, root: Root): Fault[] {
  const { virtualhost, routes = [] } = proxy.body.spec;
  const hostAt = { object: proxy.id, field: 'spec.virtualhost' };
  return [
    ...(virtualhost
      ? [
          noAuthority(virtualhost, hostAt),
          leftOut(virtualhost, hostAt),
          besideTcpProxy(proxy, virtualhost, hostAt),
        ].flat()
      : []),
    ...routes.flatMap((route, position) => {
      const at = { object: proxy.id, field: `spec.routes[${position}]` };
      const policyAt = inside(at, 'jwtVerificationPolicy');
      return [
        unknownProvider(root, route.jwtVerificationPolicy?.require, policyAt) ?? [],
        leftOut(route, at),
      ].flat();
    }),
  ];
}

function ignored(origin: Origin, message: string): Fault {
  return { code: 'httpproxy-guard-ignored', stage: 'filter', severity: 'error', origin, message };
}

function noAuthority({ tls }: VirtualHost, at: Origin): Fault[] {
  const validation = tls?.clientValidation;
  if (!validation || validation.caSecret || validation.skipClientCertValidation) return [];
  const message = `${label(at.object)} checks no client certificate, since clientValidation names no authority. Set caSecret.`;
  return [ignored(inside(at, 'tls.clientValidation'), message)];
}

function leftOut(owner: ProxyRoute | VirtualHost, at: Origin): Fault[] {
  return invalidRanges(owner, at).map(({ origin, why }) =>
    ignored(
      origin,
      `Contour leaves an entry out of an IP policy of ${label(at.object)}, since ${why}`,
    ),
  );
}

/** A tcpproxy reads no HTTP, and so runs none of the host's filters. */
function besideTcpProxy({ body }: HttpProxy, host: VirtualHost, at: Origin): Fault[] {
  if (!body.spec.tcpproxy) return [];
  const keys = ['ipAllowPolicy', 'ipDenyPolicy', 'authorization', 'jwtProviders'] as const;
  return keys
    .filter((key) => Object.keys(host[key] ?? {}).length)
    .map((key) => ({
      ...ignored(
        inside(at, key),
        `The tcpproxy of ${label(at.object)} takes connections without its ${key}, which holds only for routes. Check clients in the backend, or serve it by routes.`,
      ),
      severity: 'warning',
    }));
}
