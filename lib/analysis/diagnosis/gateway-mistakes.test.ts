import { afterEach, describe, expect, test, vi } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import {
  edge,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const HTTP = { name: 'http', port: 80, protocol: 'HTTP', ...FROM_ALL };
const HTTPS = {
  name: 'https',
  port: 443,
  protocol: 'HTTPS',
  tls: { certificateRefs: [{ name: 'tls' }] },
  ...FROM_ALL,
};
const CART = 'HTTPRoute/shop/cart';
const SERVED = 'shop/cart:80 /cart';
const url = 'http://shop.example.com/cart';
const secure = 'https://shop.example.com/cart';

const cluster = (listeners, ...parts) => [
  edge(listeners),
  tlsSecret('infra/tls'),
  service('shop/cart'),
  service('shop/web'),
  ...parts,
];
const cart = (spec = {}, rule = {}) =>
  httpRoute('shop/cart', [prefixRule('/cart', 'cart', rule)], spec);
const matching = (match) => cart({}, { matches: [match] });
const web = (spec = {}) => httpRoute('shop/web', [prefixRule('/', 'web')], spec);
const on = (sectionName) => ({ parentRefs: [{ name: 'edge', namespace: 'infra', sectionName }] });
const redirect = (requestRedirect, spec = {}, matches = undefined) =>
  httpRoute(
    'shop/a-redirect',
    [{ matches, filters: [{ type: 'RequestRedirect', requestRedirect }] }],
    spec,
  );
const rewriting = (path) => ({ filters: [{ type: 'URLRewrite', urlRewrite: { path } }] });

afterEach(() => vi.useRealTimers());

describe('the front door', () => {
  test('has no listener for HTTPS', () =>
    expectDiagnosis(cluster([HTTP], cart()), {
      url: secure,
      cause: 'not-listening Gateway/infra/edge',
      fixed: SERVED,
      keeps: { [url]: SERVED },
    }));

  test('speaks plain HTTP on port 443', () =>
    expectDiagnosis(cluster([{ ...HTTP, port: 443 }], cart()), {
      url: secure,
      cause: 'not-listening Gateway/infra/edge',
      fixed: SERVED,
    }));

  test('listens on another port', () =>
    expectDiagnosis(cluster([{ ...HTTP, port: 8080 }], cart()), {
      url,
      cause: 'not-listening Gateway/infra/edge',
      says: 'only on 8080',
      fixed: SERVED,
    }));

  test('has a wildcard, and the bare domain is asked for', () =>
    expectDiagnosis(
      cluster([{ ...HTTP, hostname: '*.example.com' }], cart({ hostnames: undefined })),
      {
        url: 'http://example.com/cart',
        cause: 'host-near-miss Gateway/infra/edge',
        says: 'bare domain',
        fixed: SERVED,
      },
    ));

  test('misspells its Secret', () =>
    expectDiagnosis(
      cluster([{ ...HTTPS, tls: { certificateRefs: [{ name: 'edge-tls' }] } }], cart()),
      {
        url: secure,
        cause: 'certificate-not-found Gateway/infra/edge',
        fixed: SERVED,
      },
    ));

  test('serves a certificate that is one label short', () =>
    expectDiagnosis(cluster([HTTPS], cart({ hostnames: ['eu.shop.example.com'] })), {
      url: 'https://eu.shop.example.com/cart',
      cause: 'certificate-wrong-host Gateway/infra/edge',
      says: 'exactly one label',
    }));

  test('serves a certificate that has expired', () => {
    vi.useFakeTimers({ now: new Date('2200-01-01') });
    expectDiagnosis(cluster([HTTPS], cart()), {
      url: secure,
      cause: 'certificate-expired Gateway/infra/edge',
    });
  });

  test('is another than the route’s', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        cart(),
        gatewayObject('Gateway', 'infra/second', { gatewayClassName: 'main', listeners: [HTTP] }),
      ),
      {
        url,
        via: 'Gateway/infra/second',
        cause: `route-on-other-door ${CART}`,
        fixed: SERVED,
      },
    ));

  test('has never heard of the host', () =>
    expectDiagnosis(cluster([HTTP], cart()), {
      url: 'http://elsewhere.test/',
      cause: 'no-route-for-host Gateway/infra/edge',
    }));
});

describe('the attachment', () => {
  test.each([
    ['names no namespace', { parentRefs: [{ name: 'edge' }] }, 'parent-not-found'],
    ['misspells the listener', on('htttp'), 'listener-not-found'],
    ['is to the other listener', on('https'), 'route-on-other-listener'],
    ['is missing', { parentRefs: undefined }, 'route-without-parent'],
    [
      'is to a kind in lower case',
      { parentRefs: [{ kind: 'gateway', name: 'edge', namespace: 'infra' }] },
      'route-without-parent',
    ],
  ])('%s', (_, spec, code) =>
    expectDiagnosis(cluster([HTTP, HTTPS], cart(spec)), {
      url,
      cause: `${code} ${CART}`,
      fixed: SERVED,
    }),
  );

  test('is refused, and a catch-all takes the request', () =>
    expectDiagnosis(cluster([HTTP], web(), cart(on('htttp'))), {
      url,
      cause: `listener-not-found ${CART}`,
      severity: 'error',
      fixed: SERVED,
      keeps: { 'http://shop.example.com/': 'shop/web:80 /' },
    }));

  test('is to a wildcard listener, and a named one takes the host', () =>
    expectDiagnosis(
      cluster(
        [
          { ...HTTP, hostname: '*.example.com' },
          { ...HTTP, name: 'shop', hostname: 'shop.example.com' },
        ],
        cart(on('http')),
      ),
      {
        url,
        cause: `route-on-other-listener ${CART}`,
        says: 'most specific hostname',
        fixed: SERVED,
      },
    ));

  test('fails for a typo in the domain, and no listener is added for the typo', () =>
    expectDiagnosis(
      cluster([{ ...HTTP, hostname: '*.example.com' }], cart({ hostnames: ['shop.exmaple.com'] })),
      {
        url,
        cause: `host-near-miss ${CART}`,
        fixed: SERVED,
        keeps: { 'http://shop.exmaple.com/cart': '404' },
      },
    ));
});

describe('the match', () => {
  test.each([
    ['shpo.example.com', 'typo'],
    ['www.shop.example.com', 'www'],
    ['*.shop.example.com', 'bare domain'],
    ['shop.example.local', 'domains differ'],
  ])('has the host %s', (host, says) =>
    expectDiagnosis(cluster([HTTP], cart({ hostnames: [host] })), {
      url,
      cause: `host-near-miss ${CART}`,
      says,
      fixed: SERVED,
    }),
  );

  test.each([
    ['Exact', '/cart', '/cart/items', 'path-near-miss'],
    ['Exact', '/cart/', '/cart', 'path-near-miss'],
    ['PathPrefix', '/Cart', '/cart/items', 'path-near-miss'],
    ['PathPrefix', '/crat', '/cart/items', 'path-near-miss'],
    ['PathPrefix', '/cart', '/cart-items', 'path-near-miss'],
    ['PathPrefix', '/cart/*', '/cart/items', 'path-is-literal'],
    ['PathPrefix', '/cart/(.*)', '/cart/items', 'path-is-literal'],
    ['Exact', '/cart/:id', '/cart/42', 'path-is-literal'],
    ['PathPrefix', '/cart/*/items', '/cart/42/items/7', 'path-is-literal'],
    ['RegularExpression', '/cart/*', '/cart/items', 'path-is-literal'],
    ['RegularExpression', '/cart/v[0-9]+', '/cart/v2/items', 'path-near-miss'],
  ])('is %s %s, for %s', (type, value, path, code) =>
    expectDiagnosis(cluster([HTTP], matching({ path: { type, value } })), {
      url: `http://shop.example.com${path}`,
      cause: `${code} ${CART}`,
      fixed: `shop/cart:80 ${path}`,
    }),
  );

  test('is a glob, and a catch-all takes the request', () =>
    expectDiagnosis(cluster([HTTP], web(), matching({ path: { value: '/cart/*' } })), {
      url: `${url}/items`,
      cause: `path-is-literal ${CART}`,
      severity: 'warning',
      fixed: `${SERVED}/items`,
    }));

  test('is for another method', () =>
    expectDiagnosis(cluster([HTTP], matching({ method: 'GET' })), {
      url,
      method: 'POST',
      cause: `condition-not-met ${CART}`,
      fixed: SERVED,
    }));

  test('misspells a header', () =>
    expectDiagnosis(cluster([HTTP], matching({ headers: [{ name: 'X-Regoin', value: 'eu' }] })), {
      url,
      headers: { 'X-Region': 'eu' },
      cause: `condition-not-met ${CART}`,
      fixed: SERVED,
    }));

  test('asks for a key, which no fix takes away', () =>
    expectDiagnosis(
      cluster([HTTP], matching({ headers: [{ name: 'X-Api-Key', value: 'sesame' }] })),
      {
        url,
        headers: { 'X-Api-Key': 'Sesame' },
        cause: `condition-not-met ${CART}`,
      },
    ));

  test('asks for a query parameter', () =>
    expectDiagnosis(cluster([HTTP], matching({ queryParams: [{ name: 'beta', value: '1' }] })), {
      url,
      cause: `condition-not-met ${CART}`,
      says: 'no such parameter',
    }));

  test('is for another path altogether', () =>
    expectDiagnosis(cluster([HTTP], cart()), {
      url: 'http://shop.example.com/about',
      cause: `no-rule-for-path ${CART}`,
      says: 'prefix /cart',
    }));

  test('names no host, and loses to a route that does', () =>
    expectDiagnosis(cluster([HTTP], web(), cart({ hostnames: undefined })), {
      url,
      cause: `rule-outranked ${CART}`,
      fixed: SERVED,
      keeps: { 'http://other.test/cart': SERVED },
    }));

  test('loses to a route that names the host', () =>
    expectDiagnosis(cluster([HTTP], web(), cart({ hostnames: ['*.example.com'] })), {
      url,
      cause: `rule-outranked ${CART}`,
      says: 'a more specific hostname',
      fixed: SERVED,
    }));
});

describe('a redirect', () => {
  test('to HTTPS is on both listeners', () =>
    expectDiagnosis(cluster([HTTP, HTTPS], redirect({ scheme: 'https' }), web(on('https'))), {
      url: secure,
      cause: 'redirect-loop HTTPRoute/shop/a-redirect',
      fixed: 'shop/web:80 /cart',
      keeps: { [url]: `302 ${secure}` },
    }));

  test('to HTTPS loses to a route that is on both listeners', () =>
    expectDiagnosis(
      cluster(
        [HTTP, HTTPS],
        redirect({ scheme: 'https' }, { ...on('http'), hostnames: undefined }),
        cart(),
      ),
      {
        url,
        cause: `rule-outranked ${CART}`,
        fixed: `302 ${secure}`,
        keeps: { [secure]: SERVED },
      },
    ));

  test('names the container’s port', () =>
    expectDiagnosis(
      cluster(
        [HTTP, HTTPS],
        redirect({ scheme: 'https', port: 8443 }, on('http')),
        cart(on('https')),
      ),
      {
        url,
        cause: 'redirect-to-closed-port HTTPRoute/shop/a-redirect',
        fixed: `302 ${secure}`,
      },
    ));

  test('to the bare domain lists the bare domain too', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        redirect(
          { hostname: 'shop.example.com' },
          { hostnames: ['www.example.com', 'shop.example.com'] },
        ),
        web(),
      ),
      {
        url,
        cause: 'redirect-loop HTTPRoute/shop/a-redirect',
        fixed: 'shop/web:80 /cart',
        keeps: { 'http://www.example.com/cart': `302 ${url}` },
      },
    ));

  test('of the root is a prefix, and so takes its own target', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        redirect({ path: { type: 'ReplaceFullPath', replaceFullPath: '/cart' } }, {}, [
          { path: { value: '/' } },
        ]),
        web(),
      ),
      { url, cause: 'redirect-loop HTTPRoute/shop/a-redirect', fixed: 'shop/web:80 /cart' },
    ));

  test('makes the path longer each time', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        redirect({ path: { type: 'ReplacePrefixMatch', replacePrefixMatch: '/cart/v2' } }, {}, [
          { path: { value: '/cart' } },
        ]),
      ),
      {
        url,
        cause: 'redirect-loop HTTPRoute/shop/a-redirect',
      },
    ));

  test('leads to a route that is broken', () =>
    expectDiagnosis(
      cluster([HTTP, HTTPS], redirect({ scheme: 'https' }, on('http')), cart(on('htps'))),
      {
        url,
        cause: `listener-not-found ${CART}`,
        fixed: `302 ${secure}`,
        keeps: { [secure]: SERVED },
      },
    ));
});

describe('a forwarded request', () => {
  test('gets a literal $1', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        cart(
          {},
          {
            matches: [{ path: { type: 'RegularExpression', value: '/cart/(.*)' } }],
            ...rewriting({ type: 'ReplaceFullPath', replaceFullPath: '/$1' }),
          },
        ),
      ),
      {
        url: `${url}/items`,
        cause: `rewrite-literal-capture ${CART}`,
        fixed: 'shop/cart:80 /items',
      },
    ));

  test('loses its whole path', () =>
    expectDiagnosis(
      cluster([HTTP], cart({}, rewriting({ type: 'ReplaceFullPath', replaceFullPath: '/' }))),
      {
        url: `${url}/items`,
        cause: `rewrite-drops-path ${CART}`,
        fixed: 'shop/cart:80 /items',
      },
    ));

  test('fails on one side of a split', () =>
    expectDiagnosis(
      cluster(
        [HTTP],
        cart(
          {},
          {
            backendRefs: [
              { name: 'cart', port: 80, weight: 3 },
              { name: 'web', port: 8080 },
            ],
          },
        ),
      ),
      {
        url,
        cause: `service-port-not-found ${CART}`,
        says: '25%',
        fixed: 'shop/cart:80 75% /cart, shop/web:80 25% /cart',
      },
    ));

  test('has only a backend of weight 0', () =>
    expectDiagnosis(
      cluster([HTTP], cart({}, { backendRefs: [{ name: 'cart', port: 80, weight: 0 }] })),
      { url, cause: `weight-zero ${CART}`, fixed: SERVED },
    ));

  test('goes to a port that no container declares', () => {
    const labels = { app: 'cart' };
    const containers = [{ name: 'cart', image: 'cart', ports: [{ containerPort: 3000 }] }];
    const deployment = object('apps/v1', 'Deployment', 'shop/cart', {
      spec: { template: { metadata: { labels }, spec: { containers } } },
    });
    expectDiagnosis(
      cluster([HTTP], cart(), service('shop/cart', { selector: labels }), deployment),
      {
        url,
        cause: 'target-port-undeclared Service/shop/cart',
      },
    );
  });

  test('that is routed rightly has one note, with the likely reason for a 404', () => {
    const health = httpRoute('shop/health', [
      { ...prefixRule('/', 'web'), matches: [{ path: { type: 'Exact', value: '/' } }] },
    ]);
    const beta = httpRoute('shop/beta', [
      {
        ...prefixRule('/', 'web'),
        matches: [{ path: { value: '/cart' }, headers: [{ name: 'X-Beta', value: '1' }] }],
      },
    ]);
    const { causes } = trace(modelOf(...cluster([HTTP], cart(), web(), health, beta)), { url });
    expect(causes).toMatchObject([{ code: 'reaches-application', severity: 'info', object: CART }]);
    expect(causes[0].message).toBe(
      'Routing is right: the gateway forwards this as GET /cart to shop/cart:80, so a 404 likely comes from the application. The prefix /cart is not stripped: an application that serves from / needs a rewrite. The listener, the route, the Service and network policies were checked.',
    );
  });

  test('a gRPC call is not told to strip its service', () => {
    const route = httpRoute('shop/cart', [prefixRule('/shop.Cart', 'cart')]);
    const model = modelOf(edge(), route, service('shop/cart'));
    const { causes } = trace(model, { url: 'grpc://shop.example.com/shop.Cart/Add' });
    expect(causes[0].message).toBe(
      'Routing is right: the gateway forwards this as POST /shop.Cart/Add to shop/cart:80, so UNIMPLEMENTED likely comes from the application. The listener, the route, the Service and network policies were checked.',
    );
  });
});
