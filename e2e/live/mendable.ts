import { annotationField } from '@/lib/base/field';
import { traefikObject, traefikProxy } from '@/lib/testing/healthy-cluster';
import { ingress, NGINX } from '@/lib/testing/ingress';
import { edge, endpoints, httpRoute, object, prefixRule, service } from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

export const NAMESPACES = ['infra', 'shop', 'depot', 'wiki', 'ops', 'traefik'];
export const CREDENTIAL = 'k7Qz-91xw-Lm42';

const served = (name) => [service(name), endpoints(name)];
const CONTAINER = 'spec.template.spec.containers[0]';
const TRAEFIK = 'Deployment/traefik/traefik';
const PASSWORD = { name: 'DNS_PASSWORD', value: CREDENTIAL };

/** With all that a real one has beside its settings, and routing never reads. */
function traefik(container, pod = {}) {
  const [ingressClass, deployment, front] = traefikProxy();
  const { metadata, spec } = deployment.spec.template;
  const full = {
    ...spec.containers[0],
    env: [PASSWORD],
    readinessProbe: { httpGet: { path: '/ping', port: 8080 } },
    resources: { limits: { memory: '200Mi' } },
    ...container,
  };
  const template = { metadata, spec: { containers: [full], ...pod } };
  return [
    ingressClass,
    { ...deployment, spec: { selector: { matchLabels: metadata.labels }, template } },
    front,
  ];
}

function ingressRoute(name, route = {}, spec = {}) {
  const match = `Host(\`${name}.example.com\`)`;
  const routes = [{ kind: 'Rule', match, services: [{ name: 'charts', port: 80 }], ...route }];
  return traefikObject('IngressRoute', `ops/${name}`, { entryPoints: ['web'], routes, ...spec });
}

const outside = [
  service('ops/vendor', { type: 'ExternalName', externalName: 'vendor.example.net' }),
  ingressRoute('vendor', { services: [{ name: 'vendor', port: 80 }] }),
];

/** `changes` are `[object, field, value]`: no value removes, and no field means the whole object. */
// With a `url`, the fix is that of its trace.
const fault = (code, object, ...changes) => ({ code, object, changes });
const externalName = (...changes) =>
  fault('external-name-not-allowed', 'IngressRoute/ops/vendor', ...changes);

const addsToken = {
  type: 'RequestHeaderModifier',
  requestHeaderModifier: { set: [{ name: 'Authorization', value: `Bearer ${CREDENTIAL}` }] },
};
const grantOf = (namespace, name) => ({
  from: [{ group: 'gateway.networking.k8s.io', kind: 'HTTPRoute', namespace }],
  to: [{ group: '', kind: 'Service', name }],
});
const LOGIN = { middlewares: [{ name: 'login' }] };
const SECURE = { entryPoints: ['websecure'], tls: { secretName: 'tls' } };
const TYPO = 'nginx.ingress.kubernetes.io/ssl-redirekt';
const ODD_TEXT = `it's "$(id)" \`id\` \\ EOF`;

const SETTINGS =
  'entryPoints:\n  web:\n    address: :8000\nproviders:\n  kubernetesCRD:\n    throttleDuration: 1s\n';

/** Clusters with a fault for each kind of change that a fix can make. */
export const ROUNDS = {
  "routes, and Traefik's arguments": {
    objects: [
      ...edge(),
      ...['shop/cart', 'depot/stock', 'wiki/pages', 'ops/charts'].flatMap(served),
      httpRoute('shop/cart', [
        prefixRule('/cart', 'cart'),
        prefixRule('/pay', 'cart', {
          filters: [addsToken],
          backendRefs: [{ name: 'cart', port: 8080 }],
        }),
      ]),
      httpRoute(
        'shop/stock',
        [{ backendRefs: [{ name: 'stock', namespace: 'depot', port: 80 }] }],
        {
          hostnames: ['stock.example.com'],
        },
      ),
      object('gateway.networking.k8s.io/v1beta1', 'ReferenceGrant', 'wiki/unused', {
        spec: grantOf('shop', 'pages'),
      }),
      service('shop/search', { selector: { app: 'search', tier: 'old' } }),
      object('apps/v1', 'Deployment', 'shop/search', {
        spec: {
          selector: { matchLabels: { app: 'search' } },
          template: {
            metadata: { labels: { app: 'search' } },
            spec: { containers: [{ name: 'search', image: 'search' }] },
          },
        },
      }),
      httpRoute('shop/search', [prefixRule('/search', 'search')]),
      NGINX,
      ingress(
        'wiki/pages',
        { 'wiki.example.com/': 'pages' },
        { annotations: { [TYPO]: 'false', note: ODD_TEXT } },
      ),
      ...traefik({}),
      ...outside,
      ingress(
        'ops/alerts',
        { 'alerts.example.com/': 'charts' },
        {
          ingressClassName: 'traefik',
          annotations: { 'traefik.ingress.kubernetes.io/router.rule-type': ODD_TEXT, team: 'ops' },
        },
      ),
      { ...ingressRoute('old'), apiVersion: 'traefik.containo.us/v1alpha1' },
      ingressRoute('plain', {}, { tls: {} }),
    ],
    faults: [
      fault('service-port-not-found', 'HTTPRoute/shop/cart', [
        'HTTPRoute/shop/cart',
        'spec.rules[1].backendRefs[0].port',
        80,
      ]),
      fault('reference-not-permitted', 'HTTPRoute/shop/stock', [
        'ReferenceGrant/depot/shop-httproutes-to-stock',
        '',
        { spec: grantOf('shop', 'stock') },
      ]),
      fault('grant-unused', 'ReferenceGrant/wiki/unused', ['ReferenceGrant/wiki/unused']),
      fault('selector-matches-no-workload', 'Service/shop/search', [
        'Service/shop/search',
        'spec.selector.tier',
      ]),
      fault(
        'annotation-ignored',
        'Ingress/wiki/pages',
        ['Ingress/wiki/pages', annotationField(TYPO)],
        [
          'Ingress/wiki/pages',
          annotationField('nginx.ingress.kubernetes.io/ssl-redirect'),
          'false',
        ],
      ),
      fault('annotation-invalid', 'Ingress/ops/alerts', [
        'Ingress/ops/alerts',
        annotationField('traefik.ingress.kubernetes.io/router.rule-type'),
      ]),
      externalName([
        TRAEFIK,
        `${CONTAINER}.args[4]`,
        '--providers.kubernetesCRD.allowExternalNameServices=true',
      ]),
      fault('api-group-not-served', 'IngressRoute/ops/old', [
        'IngressRoute/ops/old',
        '',
        { apiVersion: 'traefik.io/v1alpha1', spec: ingressRoute('old').spec },
      ]),
      {
        ...fault('tls-on-wrong-port', 'IngressRoute/ops/plain', [
          'IngressRoute/ops/plain',
          'spec.tls',
        ]),
        url: 'http://plain.example.com/',
      },
    ],
  },
  'duplicate claims and logins': {
    objects: [
      ...edge(),
      ...['shop/cart', 'ops/charts'].flatMap(served),
      httpRoute('shop/a', [prefixRule('/cart', 'cart'), prefixRule('/pay', 'cart')]),
      httpRoute('shop/b', [prefixRule('/cart', 'cart')]),
      httpRoute('shop/c', [prefixRule('/pay', 'cart'), prefixRule('/help', 'cart')]),
      ...traefik({}),
      tlsSecret('ops/tls'),
      traefikObject('Middleware', 'ops/login', {
        forwardAuth: { address: 'http://login.example.com' },
      }),
      ingressRoute('site', { priority: 500 }, SECURE),
      ingressRoute(
        'admin',
        { ...LOGIN, match: 'Host(`site.example.com`) && PathPrefix(`/admin`)' },
        SECURE,
      ),
      ingressRoute('wiki', LOGIN),
      ingressRoute('wiki-tls', { ...LOGIN, match: 'Host(`wiki.example.com`)' }, SECURE),
    ],
    faults: [
      fault('route-conflict', 'HTTPRoute/shop/b', ['HTTPRoute/shop/b']),
      fault('route-conflict', 'HTTPRoute/shop/c', ['HTTPRoute/shop/c', 'spec.rules[0]']),
      fault('auth-bypass', 'IngressRoute/ops/admin', [
        'IngressRoute/ops/admin',
        'spec.routes[0].priority',
        501,
      ]),
      fault(
        'credentials-over-http',
        'IngressRoute/ops/wiki',
        [
          'IngressRoute/ops/wiki',
          'spec.routes[0].middlewares',
          [{ name: 'wiki-to-https' }, { name: 'login' }],
        ],
        [
          'Middleware/ops/wiki-to-https',
          '',
          { spec: { redirectScheme: { scheme: 'https', permanent: true } } },
        ],
      ),
    ],
  },
  "Traefik's environment": {
    objects: [
      ...outside,
      ...traefik({
        args: undefined,
        env: [
          PASSWORD,
          { name: 'TRAEFIK_ENTRYPOINTS_WEB_ADDRESS', value: ':8000' },
          { name: 'TRAEFIK_PROVIDERS_KUBERNETESCRD_ALLOWEXTERNALNAMESERVICES', value: 'false' },
          { name: 'TRAEFIK_PROVIDERS_KUBERNETESCRD', value: 'true' },
        ],
      }),
    ],
    faults: [externalName([TRAEFIK, `${CONTAINER}.env[2].value`, 'true'])],
  },
  "Traefik's file": {
    objects: [
      ...outside,
      object('v1', 'ConfigMap', 'traefik/settings', {
        data: { 'traefik.yaml': SETTINGS, 'dashboard.json': 'x'.repeat(5000) },
        binaryData: { icon: 'AAEC' },
      }),
      ...traefik(
        { args: undefined, volumeMounts: [{ name: 'settings', mountPath: '/etc/traefik' }] },
        { volumes: [{ name: 'settings', configMap: { name: 'settings' } }] },
      ),
    ],
    faults: [
      externalName([
        'ConfigMap/traefik/settings',
        'data["traefik.yaml"]',
        `${SETTINGS}    allowExternalNameServices: true\n`,
      ]),
    ],
  },
};
