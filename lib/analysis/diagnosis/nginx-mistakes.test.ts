import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { ingress, ingressClass, NGINX, nginxController } from '@/lib/testing/ingress';
import { modelOf, object, service } from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const CART = 'Ingress/shop/cart';
const url = 'http://shop.example.com/cart/items';
const SERVED = 'shop/cart:80 /cart/items';

const cluster = (...parts) => [
  NGINX,
  nginxController(),
  service('shop/cart'),
  service('shop/web'),
  service('shop/next'),
  ...parts,
];
const cart = (path = '/cart', options = {}) =>
  ingress('shop/cart', { [`shop.example.com${path}`]: 'cart' }, options);
const web = (options = {}) => ingress('shop/web', { 'shop.example.com/': 'web' }, options);
const regex = (path) => `${path} ImplementationSpecific`;

describe('the class', () => {
  test('is misspelt, and another Ingress takes the request', () =>
    expectDiagnosis(cluster(web(), cart('/cart', { ingressClassName: 'ngnix' })), {
      url,
      cause: `class-not-found ${CART}`,
      fixed: SERVED,
    }));

  test('is the internal one, and no fix publishes the route', () =>
    expectDiagnosis(
      cluster(
        ingressClass('internal', 'io.cilium/other'),
        cart('/cart', { ingressClassName: 'internal' }),
      ),
      {
        url,
        via: 'IngressClass/nginx',
        cause: `route-on-other-door ${CART}`,
      },
    ));
});

describe('the host', () => {
  test('is two labels below a wildcard', () =>
    expectDiagnosis(cluster(ingress('shop/cart', { '*.example.com/cart': 'cart' })), {
      url: 'http://eu.shop.example.com/cart/items',
      cause: `host-near-miss ${CART}`,
      says: 'exactly one label',
      fixed: SERVED,
    }));

  test.each(['', '*.example.com'])('is "%s", and another Ingress names the one asked for', (host) =>
    expectDiagnosis(cluster(web(), ingress('shop/cart', { [`${host}/cart`]: 'cart' })), {
      url,
      cause: `hidden-by-named-host ${CART}`,
      fixed: SERVED,
    }),
  );

  test('has a port, which the API server refuses', () =>
    expectDiagnosis(cluster(ingress('shop/cart', { 'shop.example.com:80/cart': 'cart' })), {
      url,
      cause: `object-refused ${CART}`,
      fixed: SERVED,
    }));
});

describe('the path', () => {
  test.each([
    [regex('/cart/*'), 'path-taken-literally'],
    [regex('/cart/[a-z]+'), 'path-taken-literally'],
    [regex('/cart/{id}'), 'path-is-literal'],
    ['/cart Exact', 'path-near-miss'],
  ])('is %s, and falls to the root', (path, code) =>
    expectDiagnosis(cluster(web(), cart(path)), { url, cause: `${code} ${CART}`, fixed: SERVED }),
  );

  test('needs a final slash', () =>
    expectDiagnosis(cluster(cart(regex('/cart/(.*)'), { nginx: { 'rewrite-target': '/$1' } })), {
      url: 'http://shop.example.com/cart',
      cause: `path-near-miss ${CART}`,
      says: 'final slash',
      fixed: 'shop/cart:80 /',
    }));

  test('is made a regex by a neighbour', () =>
    expectDiagnosis(cluster(cart(), web({ nginx: { 'use-regex': 'true' } })), {
      url: 'http://shop.example.com/cartoons',
      cause: `path-made-regex ${CART}`,
      fixed: 'shop/web:80 /cartoons',
      keeps: { [url]: SERVED },
    }));

  test('is shorter than a regex that takes everything', () =>
    expectDiagnosis(
      cluster(
        cart(),
        ingress(
          'shop/web',
          { [regex('shop.example.com/?(.*)')]: 'web' },
          { nginx: { 'use-regex': 'true' } },
        ),
      ),
      {
        url,
        cause: `rule-outranked ${CART}`,
        says: 'a longer path',
        fixed: SERVED,
      },
    ));
});

describe('the rewrite', () => {
  test.each([
    ['/cart', '/', 'rewrite-drops-path'],
    ['/cart', '/$2', 'rewrite-group-missing'],
    [regex('/cart/(.*)'), '/$2', 'rewrite-group-missing'],
    [regex('/cart(/|$)(.*)'), '/$1', 'rewrite-drops-path'],
    [regex('/cart(/|$)(.*)'), '/', 'rewrite-drops-path'],
  ])('of %s is to %s', (path, target, code) =>
    expectDiagnosis(cluster(cart(path, { nginx: { 'rewrite-target': target } })), {
      url,
      cause: `${code} ${CART}`,
      fixed: 'shop/cart:80 /items',
    }),
  );

  test('is shared by two paths, and both are mended', () =>
    expectDiagnosis(
      cluster(
        ingress(
          'shop/cart',
          { 'shop.example.com/cart': 'cart', 'shop.example.com/': 'web' },
          { nginx: { 'rewrite-target': '/' } },
        ),
      ),
      {
        url,
        cause: `rewrite-drops-path ${CART}`,
        fixed: 'shop/cart:80 /items',
        keeps: { 'http://shop.example.com/app.js': 'shop/web:80 /app.js' },
      },
    ));

  test('is misspelt', () =>
    expectDiagnosis(
      cluster(
        cart(regex('/cart/(.*)'), { nginx: { 'use-regex': 'true', 'rewrite-traget': '/$1' } }),
      ),
      {
        url,
        cause: `annotation-ignored ${CART}`,
        fixed: 'shop/cart:80 /items',
      },
    ));
});

describe('the canary', () => {
  const canary = (path, name = 'next') =>
    ingress(
      'shop/canary',
      { [`shop.example.com${path}`]: name },
      { nginx: { canary: 'true', 'canary-by-header': 'X-Canary' } },
    );
  const headers = { 'X-Canary': 'always' };

  test('has another path type', () =>
    expectDiagnosis(cluster(cart(), canary(regex('/cart/'))), {
      url,
      headers,
      cause: 'canary-unattached Ingress/shop/canary',
      fixed: 'shop/next:80 /cart/items',
    }));

  test('misspells its Service', () =>
    expectDiagnosis(cluster(cart(), canary('/cart', 'nxet')), {
      url,
      headers,
      cause: 'service-not-found Ingress/shop/canary',
      fixed: 'shop/next:80 /cart/items',
    }));

  test('is asked for with true in place of always', () =>
    expectDiagnosis(cluster(cart(), canary('/cart')), {
      url,
      headers: { 'X-Canary': 'true' },
      cause: 'condition-not-met Ingress/shop/canary',
      says: 'always',
    }));
});

test('a permanent redirect points at its own host', () =>
  expectDiagnosis(
    cluster(cart('/', { nginx: { 'permanent-redirect': 'http://shop.example.com/cart' } })),
    { url, cause: `redirect-loop ${CART}`, fixed: SERVED },
  ));

test('a certificate’s Secret is misspelt', () =>
  expectDiagnosis(
    cluster(
      tlsSecret('shop/shop-tls'),
      cart('/cart', { tls: [{ hosts: ['shop.example.com'], secretName: 'shop-tsl' }] }),
    ),
    {
      url: url.replace('http', 'https'),
      cause: `certificate-not-found ${CART}`,
      fixed: SERVED,
    },
  ));

test('a backend is written as in v1beta1', () => {
  const paths = [{ path: '/cart', backend: { serviceName: 'cart', servicePort: 80 } }];
  const spec = {
    ingressClassName: 'nginx',
    rules: [{ host: 'shop.example.com', http: { paths } }],
  };
  expectDiagnosis(cluster(object('networking.k8s.io/v1', 'Ingress', 'shop/cart', { spec })), {
    url,
    cause: `object-refused ${CART}`,
    fixed: SERVED,
  });
});

describe('a slip in the manifest', () => {
  const OLD_REWRITE = { annotations: { 'ingress.kubernetes.io/rewrite-target': '/$2' } };

  test('puts a dash before http', () => {
    const route = cart();
    route.spec.rules = [{ host: 'shop.example.com' }, { http: route.spec.rules[0].http }];
    expectDiagnosis(cluster(route), { url, cause: `host-without-paths ${CART}`, fixed: SERVED });
  });

  test('leaves "nginx." off the rewrite of a regex', () =>
    expectDiagnosis(cluster(cart(regex('/cart(/|$)(.*)'), OLD_REWRITE)), {
      url,
      cause: `path-taken-literally ${CART}`,
      fixed: 'shop/cart:80 /items',
    }));

  test('gives its annotations to the controller by F5', () =>
    expectDiagnosis(
      [
        ingressClass('nginx', 'nginx.org/ingress-controller'),
        service('shop/cart'),
        cart('/cart', { nginx: { 'rewrite-target': '/' } }),
      ],
      { url, cause: `annotation-ignored ${CART}`, says: "F5's NGINX Ingress Controller ignores" },
    ));

  test('names a Service of another namespace', () =>
    expectDiagnosis([NGINX, service('data/cart'), cart()], {
      url,
      cause: `service-not-found ${CART}`,
      says: 'There is Service data/cart, but a route of this kind reaches only its own namespace.',
    }));

  test.each([
    ['/cart(/|$)(.*)', true],
    [regex('/cart(/|$)(.*)'), false],
  ])('the webhook refuses %s: %s', (path, isRefused) => {
    const model = modelOf(...cluster(cart(path, { nginx: { 'rewrite-target': '/$2' } })));
    expect(trace(model, { url }).assumptions.join().includes('admission webhook')).toBe(isRefused);
  });
});

describe('what keeps a setting from being read', () => {
  const next = (nginx, year) =>
    ingress('shop/next', { 'shop.example.com/cart': 'next' }, { nginx, year });

  test.each([2020, 2030])('a canary of %i is not marked as one', (year) =>
    expectDiagnosis(cluster(cart('/cart', { year: 2025 }), next({ 'canary-weight': '10' }, year)), {
      url,
      cause: 'canary-not-on Ingress/shop/next',
      fixed: 'shop/cart:80 90% /cart/items, shop/next:80 10% /cart/items',
    }),
  );

  test('a weight has a percent sign', () =>
    expectDiagnosis(cluster(cart(), next({ canary: 'true', 'canary-weight': '10%' })), {
      url,
      cause: 'annotation-ignored Ingress/shop/next',
    }));

  test('the class names another controller than the one that runs', () =>
    expectDiagnosis(
      [
        ingressClass('nginx', 'nginx.org/ingress-controller'),
        nginxController(),
        service('shop/cart'),
        cart(),
      ],
      {
        url,
        cause: 'class-of-other-controller IngressClass/nginx',
      },
    ));
});
