import { isModelled } from './schemas';

export interface KindEntry {
  /** As in ids: `Gateway.networking.istio.io` where the name is one of ours. */
  kind: string;
  /** As in manifests. */
  apiKind: string;
  /** Empty for the core group. */
  group: string;
  /** The preferred one first. */
  versions: readonly string[];
  /** Those of `versions` that only older installations serve. */
  retired: readonly string[];
  plural: string;
  namespaced: boolean;
  /**
   * `modelled` kinds have a schema and a body type. The rest are kept as they are: `routing`
   * kinds expose something that we can't compute, and `supporting` ones are parameters and policies.
   */
  role: 'modelled' | 'routing' | 'supporting';
}

const CLUSTER_SCOPED = new Set(['GatewayClass', 'IngressClass', 'Namespace', 'ClusterIssuer']);

function pluralOf(kind: string): string {
  if (kind === 'Endpoints') return 'endpoints';
  return `${kind
    .toLowerCase()
    .replace(/s$/, 'se')
    .replace(/([^aeiou])y$/, '$1ie')}s`;
}

function entries(role: KindEntry['role']) {
  return (group: string, served: string[], kinds: string[], retired: string[] = []): KindEntry[] =>
    kinds.map((apiKind) => ({
      kind: role !== 'modelled' && isModelled(apiKind) ? `${apiKind}.${group}` : apiKind,
      apiKind,
      group,
      versions: [...served, ...retired],
      retired,
      plural: pluralOf(apiKind),
      namespaced: !CLUSTER_SCOPED.has(apiKind),
      role,
    }));
}

const modelled = entries('modelled');
const routing = entries('routing');
const supporting = entries('supporting');

const GATEWAY_API = 'gateway.networking.k8s.io';
const ISTIO_VERSIONS = ['v1', 'v1beta1', 'v1alpha3'];
const TRAEFIK_KINDS = [
  'IngressRoute',
  'IngressRouteTCP',
  'IngressRouteUDP',
  'Middleware',
  'MiddlewareTCP',
  'TraefikService',
  'TLSOption',
  'TLSStore',
  'ServersTransport',
];

/** Every kind with a fixed name that is read. Traefik's kinds appear once for each group. */
export const KINDS: readonly KindEntry[] = [
  modelled(
    GATEWAY_API,
    ['v1', 'v1beta1'],
    ['GatewayClass', 'Gateway', 'HTTPRoute', 'ReferenceGrant'],
    ['v1alpha2'],
  ),
  modelled(GATEWAY_API, ['v1'], ['ListenerSet']),
  modelled(GATEWAY_API, ['v1'], ['GRPCRoute', 'TCPRoute', 'UDPRoute'], ['v1alpha2']),
  modelled(GATEWAY_API, ['v1'], ['TLSRoute'], ['v1alpha3', 'v1alpha2']),
  modelled(GATEWAY_API, ['v1'], ['BackendTLSPolicy'], ['v1alpha3']),
  modelled('', ['v1'], ['Namespace', 'Service', 'Endpoints', 'Secret', 'ConfigMap', 'Pod']),
  modelled('discovery.k8s.io', ['v1'], ['EndpointSlice']),
  modelled('apps', ['v1'], ['Deployment', 'DaemonSet', 'StatefulSet']),
  modelled('networking.k8s.io', ['v1'], ['Ingress', 'IngressClass']),
  modelled('traefik.io', ['v1alpha1'], [...TRAEFIK_KINDS, 'ServersTransportTCP']),
  modelled('traefik.containo.us', ['v1alpha1'], TRAEFIK_KINDS),
  modelled('route.openshift.io', ['v1'], ['Route']),
  modelled('cert-manager.io', ['v1'], ['Certificate', 'Issuer', 'ClusterIssuer']),

  routing('networking.istio.io', ISTIO_VERSIONS, ['VirtualService', 'Gateway']),
  routing('projectcontour.io', ['v1'], ['HTTPProxy']),
  routing('getambassador.io', ['v3alpha1', 'v2'], ['Mapping', 'TCPMapping']),
  routing('k8s.nginx.org', ['v1'], ['VirtualServer', 'VirtualServerRoute', 'TransportServer']),
  routing('configuration.konghq.com', ['v1beta1'], ['TCPIngress', 'UDPIngress']),
  routing('apisix.apache.org', ['v2'], ['ApisixRoute']),
  routing('gateway.networking.x-k8s.io', ['v1alpha1'], ['XListenerSet']),

  supporting('gateway.networking.x-k8s.io', ['v1alpha1'], ['XBackendTrafficPolicy']),
  supporting('cilium.io', ['v2', 'v2alpha1'], ['CiliumGatewayClassConfig']),
  supporting('networking.istio.io', ISTIO_VERSIONS, [
    'DestinationRule',
    'ServiceEntry',
    'EnvoyFilter',
  ]),
  supporting(
    'security.istio.io',
    ['v1', 'v1beta1'],
    ['AuthorizationPolicy', 'RequestAuthentication', 'PeerAuthentication'],
  ),
  supporting('extensions.istio.io', ['v1alpha1'], ['WasmPlugin']),
  supporting('telemetry.istio.io', ['v1', 'v1alpha1'], ['Telemetry']),
  supporting(
    'gateway.envoyproxy.io',
    ['v1alpha1'],
    [
      'EnvoyProxy',
      'Backend',
      'HTTPRouteFilter',
      'ClientTrafficPolicy',
      'BackendTrafficPolicy',
      'SecurityPolicy',
      'EnvoyExtensionPolicy',
      'EnvoyPatchPolicy',
    ],
  ),
  supporting(
    'gateway.nginx.org',
    ['v1alpha2', 'v1alpha1'],
    [
      'NginxProxy',
      'NginxGateway',
      'ClientSettingsPolicy',
      'UpstreamSettingsPolicy',
      'ProxySettingsPolicy',
      'RateLimitPolicy',
      'ObservabilityPolicy',
      'WAFPolicy',
      'SnippetsPolicy',
      'SnippetsFilter',
      'AuthenticationFilter',
    ],
  ),
  supporting(
    'projectcontour.io',
    ['v1', 'v1alpha1'],
    ['ContourDeployment', 'ContourConfiguration', 'TLSCertificateDelegation', 'ExtensionService'],
  ),
].flat();
