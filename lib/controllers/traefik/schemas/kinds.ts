import { z } from 'zod';
import { type Bodies, kindsOf, type KindSpec } from '@/lib/objects/kinds/kind';
import { descriptions } from './descriptions';
import { middleware, middlewareTcp, middlewareTcpV2 } from './middleware';
import { middlewareV2 } from './middleware-v2';
import * as routes from './routes';
import { traefikService, traefikServiceV2 } from './services';
import * as tls from './tls';

const MODELLED = {
  IngressRoute: { schema: routes.ingressRoute, writtenAs: 'route' },
  IngressRouteTCP: { schema: routes.ingressRouteTcp, writtenAs: 'route' },
  IngressRouteUDP: { schema: routes.ingressRouteUdp, writtenAs: 'route' },
  Middleware: { schema: middleware, writtenAs: 'referred' },
  MiddlewareTCP: { schema: middlewareTcp },
  TraefikService: { schema: traefikService, writtenAs: 'referred' },
  TLSOption: { schema: tls.tlsOption },
  TLSStore: { schema: tls.tlsStore },
  ServersTransport: { schema: tls.serversTransport },
  ServersTransportTCP: { schema: tls.serversTransportTcp },
} as const;

/** Traefik 2's own group. Each of its schemas accepts a part of what the current one does. */
const FORMER: { [K in keyof typeof MODELLED]?: z.ZodType<Bodies[K]> } = {
  IngressRoute: routes.ingressRouteV2,
  IngressRouteTCP: routes.ingressRouteTcpV2,
  IngressRouteUDP: routes.ingressRouteUdpV2,
  Middleware: middlewareV2,
  MiddlewareTCP: middlewareTcpV2,
  TraefikService: traefikServiceV2,
  TLSOption: tls.tlsOptionV2,
  TLSStore: tls.tlsStore,
  ServersTransport: tls.serversTransportV2,
};

const current = kindsOf(
  {
    group: 'traefik.io',
    versions: ['v1alpha1'],
    lookalikeGroups: /traefik/,
    hasNoStatus: true,
    descriptions,
  },
  MODELLED,
);

export const TRAEFIK_KINDS: KindSpec[] = [
  ...current,
  ...Object.entries(FORMER).flatMap(([name, schema]) =>
    current
      .filter(({ kind }) => kind === name)
      .map((spec) => ({ ...spec, group: 'traefik.containo.us', isSuperseded: true, schema })),
  ),
];

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
