import { hostsAt, kindsOf } from '@/lib/objects/kinds/kind';
import { descriptions } from './descriptions';
import { gateway, gatewayClass, listenerSet } from './gateway';
import { grpcRoute, httpRoute } from './http-route';
import { backendTlsPolicy, referenceGrant } from './policies';
import { portRoute, portRouteV1alpha2, tlsRoute, tlsRouteV1alpha2 } from './stream-routes';

const EARLY = { versions: ['v1', 'v1beta1', 'v1alpha2'], retired: ['v1alpha2'] };
const LATER = { versions: ['v1', 'v1alpha2'], retired: ['v1alpha2'] };
const ROUTE = { writtenAs: 'route' } as const;
const PORT_ROUTE = {
  ...LATER,
  ...ROUTE,
  schema: portRoute,
  narrower: { v1alpha2: portRouteV1alpha2 },
};

const MODELLED = {
  GatewayClass: { ...EARLY, schema: gatewayClass, namespaced: false, isDrafted: true },
  Gateway: { ...EARLY, schema: gateway, writtenAs: 'front-door' },
  ListenerSet: { schema: listenerSet, writtenAs: 'front-door' },
  HTTPRoute: { ...EARLY, ...ROUTE, schema: httpRoute },
  GRPCRoute: { ...LATER, ...ROUTE, schema: grpcRoute },
  TLSRoute: {
    ...ROUTE,
    versions: ['v1', 'v1alpha3', 'v1alpha2'],
    retired: ['v1alpha3', 'v1alpha2'],
    schema: tlsRouteV1alpha2,
    narrower: { v1: tlsRoute, v1alpha3: tlsRoute },
  },
  TCPRoute: PORT_ROUTE,
  UDPRoute: PORT_ROUTE,
  ReferenceGrant: { ...EARLY, schema: referenceGrant, writtenAs: 'referred', hasNoStatus: true },
  BackendTLSPolicy: {
    versions: ['v1', 'v1alpha3'],
    retired: ['v1alpha3'],
    schema: backendTlsPolicy,
    writtenAs: 'referred',
  },
} as const;

export const GATEWAY_API_KINDS = [
  ...kindsOf(
    {
      group: 'gateway.networking.k8s.io',
      versions: ['v1'],
      lookalikeGroups: /(networking|gateway)\.(x-)?k8s\.io$/,
      descriptions,
    },
    MODELLED,
  ),
  ...kindsOf(
    { group: 'gateway.networking.x-k8s.io', versions: ['v1alpha1'] },
    {
      XListenerSet: { routesUnseen: true, namedHosts: hostsAt('spec.listeners.#.hostname') },
      XBackendTrafficPolicy: {},
    },
  ),
];

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
