import { traefikObject } from './healthy-cluster';
import { ingress } from './ingress';
import { FROM_ALL, gatewayObject, httpRoute, object, prefixRule, service } from './scenario';

/** Sites and bystanders to crowd `healthyCluster()` with. None has anything wrong. */

const onEdge = (sectionName) => ({
  parentRefs: [{ name: 'edge', namespace: 'infra', sectionName }],
});
const admitted = (name) =>
  object('v1', 'Namespace', name, { metadata: { labels: { edge: 'shared' } } });
const TO_HTTPS = { type: 'RequestRedirect', requestRedirect: { scheme: 'https', statusCode: 301 } };

/** Each takes a namespace, a host, the route's name, and `{ path, exact, method, header }`. */
const WRITERS = {
  'Gateway API': (namespace, host, name, { path, exact, method, header }, tls) => {
    const match = {
      path: { type: exact ? 'Exact' : 'PathPrefix', value: path },
      method,
      headers: header && [{ name: header[0], value: header[1] }],
    };
    const rule = { matches: [match], backendRefs: [{ name, port: 80 }] };
    const spec = { hostnames: [host], ...onEdge(tls ? 'https' : 'http') };
    return httpRoute(`${namespace}/${name}`, [rule], spec);
  },
  Traefik: (namespace, host, name, { path, exact, method, header }, tls) => {
    const match = [
      `Host(\`${host}\`)`,
      `${exact ? 'Path' : 'PathPrefix'}(\`${path}\`)`,
      method && `Method(\`${method}\`)`,
      header && `Header(\`${header[0]}\`, \`${header[1]}\`)`,
    ];
    return traefikObject('IngressRoute', `${namespace}/${name}`, {
      entryPoints: [tls ? 'websecure' : 'web'],
      routes: [
        { kind: 'Rule', match: match.filter(Boolean).join(' && '), services: [{ name, port: 80 }] },
      ],
      tls: tls ? {} : undefined,
    });
  },
  'ingress-nginx': (namespace, host, name, { path, exact }) =>
    ingress(`${namespace}/${name}`, { [`${host}${path}${exact ? ' Exact' : ''}`]: name }),
};

export const SITE_APIS = Object.keys(WRITERS);

/** A route and a Service for each entry of `matches`, which are keyed by the route's name. */
export function site(api, namespace, host, matches, tls = false) {
  return [
    admitted(namespace),
    ...Object.entries(matches).flatMap(([name, match]) => [
      WRITERS[api](namespace, host, name, match, tls),
      service(`${namespace}/${name}`),
    ]),
  ];
}

const exposed = (name, type, port) =>
  service(`depot/${name}`, { type, ports: [{ port, nodePort: 30000 + (port % 1000) }] });

const sideGateway = (name, listeners) =>
  gatewayObject('Gateway', `side/${name}`, {
    gatewayClassName: 'side',
    listeners: listeners.map((listener) => ({ ...listener, ...FROM_ALL })),
  });
const SIDE_CLASS = gatewayObject('GatewayClass', 'side', {
  controllerName: 'gateway.envoyproxy.io/gatewayclass-controller',
});
const onSide = (kind, name, more = {}) => [
  gatewayObject(kind, `side/${name}`, {
    parentRefs: [{ name }],
    rules: [{ backendRefs: [{ name, port: 80 }] }],
    ...more,
  }),
  service(`side/${name}`),
  SIDE_CLASS,
];

/** What no web request for a site of example.com is meant for. Each brings its own front door. */
export const SELF_CONTAINED = {
  'a database on a load balancer': [exposed('postgres', 'LoadBalancer', 5432)],
  'a node port': [exposed('metrics', 'NodePort', 9100)],
  'a TCP route': [
    sideGateway('queue', [{ name: 'amqp', port: 5672, protocol: 'TCP' }]),
    ...onSide('TCPRoute', 'queue'),
  ],
  'a TLS route': [
    sideGateway('broker', [
      { name: 'tls', port: 9093, protocol: 'TLS', tls: { mode: 'Passthrough' } },
    ]),
    ...onSide('TLSRoute', 'broker', { hostnames: ['broker.intranet.test'] }),
  ],
  'a Gateway for operators, with a route for any host': [
    sideGateway('console', [{ name: 'http', port: 9000, protocol: 'HTTP' }]),
    ...onSide('HTTPRoute', 'console'),
  ],
};

/** The same, on the front doors of `healthyCluster()`. */
export const ON_SHARED_DOORS = {
  'another load balancer on the web ports': [
    service('depot/files', { type: 'LoadBalancer', ports: [{ port: 443 }] }),
  ],
  'a health check for any host': [
    admitted('probe'),
    httpRoute('probe/alive', [prefixRule('/healthz', 'alive')], {
      ...onEdge(),
      hostnames: undefined,
    }),
    service('probe/alive'),
  ],
  'an Ingress for any host': [
    ingress('probe/robots', { '/robots.txt Exact': 'robots' }),
    service('probe/robots'),
  ],
  'a TCP router': [
    traefikObject('IngressRouteTCP', 'depot/mqtt', {
      entryPoints: ['websecure'],
      routes: [{ match: 'HostSNI(`mqtt.intranet.test`)', services: [{ name: 'mqtt', port: 80 }] }],
      tls: { passthrough: true },
    }),
    service('depot/mqtt'),
  ],
  ...Object.fromEntries(
    SITE_APIS.map((api, n) => [
      `another site on ${api}`,
      site(api, `neighbour-${n}`, `${['lounge', 'garden', 'kitchen'][n]}.intranet.test`, {
        all: { path: '/' },
        cart: { path: '/cart' },
      }),
    ]),
  ),
};

/** They act on every plain request, and have nothing to do with one over TLS. */
export const REDIRECTS_TO_HTTPS = {
  'a redirect for a whole listener': [
    admitted('upgrade'),
    httpRoute('upgrade/all', [{ filters: [TO_HTTPS] }], {
      ...onEdge('http'),
      hostnames: undefined,
    }),
  ],
  'a redirect for a domain': [
    admitted('upgrade'),
    httpRoute('upgrade/domain', [{ filters: [TO_HTTPS] }], {
      ...onEdge('http'),
      hostnames: ['*.example.com'],
    }),
  ],
  'a redirecting router for any host': [
    traefikObject('Middleware', 'upgrade/https', { redirectScheme: { scheme: 'https' } }),
    traefikObject('IngressRoute', 'upgrade/routers', {
      entryPoints: ['web'],
      routes: [
        {
          kind: 'Rule',
          match: 'HostRegexp(`.+`)',
          priority: 1,
          middlewares: [{ name: 'https' }],
          services: [{ name: 'noop@internal', kind: 'TraefikService' }],
        },
      ],
    }),
  ],
};

/** Sites of other names, by the hundred. */
export function crowd(size) {
  return [
    admitted('tenants'),
    service('tenants/web'),
    ...Array.from({ length: size }, (_, n) =>
      httpRoute(`tenants/t${n}`, [prefixRule('/', 'web')], {
        ...onEdge('http'),
        hostnames: [`tenant${n}.intranet.test`],
      }),
    ),
  ];
}
