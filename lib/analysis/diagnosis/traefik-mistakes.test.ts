import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { foundIn, traefikProxy as proxyWith } from '@/lib/testing/findings';
import { traefikObject, traefikProxy } from '@/lib/testing/healthy-cluster';
import { ingress } from '@/lib/testing/ingress';
import { answerTo, modelOf, object, service } from '@/lib/testing/scenario';

const CART = 'IngressRoute/shop/cart';
const HOST = 'Host(`shop.example.com`)';
const SERVED = 'shop/cart:80 /cart/items';
const url = 'http://shop.example.com/cart/items';
const secure = 'https://shop.example.com/cart/items';

const cluster = (...parts) => [traefikProxy(), service('shop/cart'), service('shop/web'), ...parts];
const route = (name, match, rule = {}, spec = {}) =>
  traefikObject('IngressRoute', `shop/${name}`, {
    routes: [{ kind: 'Rule', match, services: [{ name, port: 80 }], ...rule }],
    ...spec,
  });
const cart = (rule = {}, spec = {}) =>
  route('cart', `${HOST} && PathPrefix(\`/cart\`)`, rule, spec);
const using = (name) => ({ middlewares: [{ name }] });
const middleware = (name, spec) => traefikObject('Middleware', `shop/${name}`, spec);
const cartIngress = (path, annotations = {}, spec = {}) =>
  ingress(
    'shop/cart',
    { [`shop.example.com${path}`]: 'cart' },
    { ingressClassName: 'traefik', annotations, ...spec },
  );
const ROUTER = 'traefik.ingress.kubernetes.io/router.';

describe('the entry point', () => {
  test('has another name', () =>
    expectDiagnosis(cluster(cart({}, { entryPoints: ['http'] })), {
      url,
      cause: `entry-point-not-found ${CART}`,
      fixed: SERVED,
    }));

  test('is not where the Service leads', () => {
    const ports = [{ name: 'web', port: 80, targetPort: 80 }];
    const front = service('traefik/traefik', {
      type: 'LoadBalancer',
      selector: { app: 'traefik' },
      ports,
    });
    expectDiagnosis(cluster(front, cart({}, { entryPoints: ['web'] })), {
      url,
      cause: 'not-listening Service/traefik/traefik',
      fixed: SERVED,
    });
  });

  test('is only the plain one, and the route has no TLS', () =>
    expectDiagnosis(cluster(cart({}, { entryPoints: ['web'] })), {
      url: secure,
      cause: `route-on-other-listener ${CART}`,
      fixed: SERVED,
      keeps: { [url]: SERVED },
    }));

  test('is the secure one, and the route has no TLS', () =>
    expectDiagnosis(cluster(cart({}, { entryPoints: ['websecure'] })), {
      url: secure,
      cause: `route-without-tls ${CART}`,
      fixed: SERVED,
    }));

  test('is the plain one, and the route has TLS', () =>
    expectDiagnosis(cluster(cart({}, { entryPoints: ['web'], tls: {} })), {
      url,
      cause: `route-needs-tls ${CART}`,
      fixed: SERVED,
    }));

  test('are both, and the route has TLS', () =>
    expectDiagnosis(cluster(cart({}, { entryPoints: ['web', 'websecure'], tls: {} })), {
      url,
      cause: `route-needs-tls ${CART}`,
      fixed: SERVED,
      keeps: { [secure]: SERVED },
    }));

  test('are both, and no fix sends a password in plain HTTP', () =>
    expectDiagnosis(
      cluster(
        cart(using('login'), { tls: {} }),
        middleware('login', { forwardAuth: { address: 'http://auth.shop' } }),
      ),
      { url, cause: `route-needs-tls ${CART}` },
    ));
});

describe('the rule', () => {
  test.each([
    ['Host(`shop.example.com`, `www.example.com`)', 'rule-syntax-version'],
    ["Host('shop.example.com')", 'rule-syntax'],
    ['HostRegexp(`{name:.+}.example.com`)', 'rule-placeholder'],
    ['Host(`shop.example.com:80`)', 'host-near-miss'],
    ['Host(`https://shop.example.com`)', 'host-near-miss'],
    ['Host(`shpo.example.com`) && PathPrefix(`/cart`)', 'host-near-miss'],
    ['Host(`shop.example.com`) && Host(`www.example.com`)', 'host-near-miss'],
    [`${HOST} && Path(\`/cart\`)`, 'path-near-miss'],
    [`${HOST} && PathPrefix(\`/cart/*\`)`, 'path-is-literal'],
    [`${HOST} && PathPrefix(\`/cart/[a-z]+\`)`, 'path-is-literal'],
    [`${HOST} && Path(\`/cart/{name}\`)`, 'rule-placeholder'],
    [`${HOST} && Method(\`POST\`)`, 'condition-not-met'],
  ])('is %s', (match, code) =>
    expectDiagnosis(cluster(route('cart', match)), {
      url,
      cause: `${code} ${CART}`,
      fixed: SERVED,
    }),
  );

  test('loses to a catch-all with a priority', () =>
    expectDiagnosis(cluster(cart(), route('web', HOST, { priority: 100 })), {
      url,
      cause: `rule-outranked ${CART}`,
      says: 'priority 100 over',
      fixed: SERVED,
      keeps: { 'http://shop.example.com/': 'shop/web:80 /' },
    }));

  test('loses to a catch-all with many hosts, whose rule is longer', () =>
    expectDiagnosis(cluster(cart(), route('web', `${HOST} || Host(\`www.shop.example.com\`)`)), {
      url,
      cause: `rule-outranked ${CART}`,
      fixed: SERVED,
    }));

  test('lacks brackets around its choice of paths', () =>
    expectDiagnosis(
      cluster(
        cart(),
        route('web', 'Host(`blog.example.com`) && PathPrefix(`/news`) || PathPrefix(`/cart`)'),
      ),
      {
        url,
        cause: 'alternative-unbracketed IngressRoute/shop/web',
        fixed: SERVED,
      },
    ));

  test('of an Ingress is a regex', () =>
    expectDiagnosis(cluster(cartIngress('/cart(/|$)(.*) ImplementationSpecific')), {
      url,
      cause: 'path-is-literal Ingress/shop/cart',
      fixed: SERVED,
    }));
});

describe('a Middleware', () => {
  const strip = middleware('strip', { stripPrefix: { prefixes: ['/cart'] } });

  test('is misspelt, so the request falls to the root', () =>
    expectDiagnosis(cluster(cart(using('stirp')), route('web', HOST), strip), {
      url,
      cause: `middleware-not-found ${CART}`,
      fixed: 'shop/cart:80 /items',
    }));

  test('is named without its namespace and provider', () =>
    expectDiagnosis(cluster(cartIngress('/cart', { [`${ROUTER}middlewares`]: 'strip' }), strip), {
      url,
      cause: 'middleware-not-found Ingress/shop/cart',
      fixed: 'shop/cart:80 /items',
    }));

  test('for authentication is missing, and no fix does without it', () =>
    expectDiagnosis(cluster(cart(using('basic-auth')), route('web', HOST)), {
      url,
      cause: `middleware-not-found ${CART}`,
    }));

  test.each([
    [{ replacePath: { path: '/$1' } }, 'rewrite-literal-capture'],
    [{ replacePath: { path: '/' } }, 'rewrite-drops-path'],
    [{ replacePathRegex: { regex: '^/cart/(.*)', replacement: '/$2' } }, 'rewrite-drops-path'],
  ])('is %j', (spec, code) =>
    expectDiagnosis(cluster(cart(using('path')), middleware('path', spec)), {
      url,
      cause: `${code} Middleware/shop/path`,
      fixed: 'shop/cart:80 /items',
    }),
  );

  test('redirects to the container’s port', () =>
    expectDiagnosis(
      cluster(
        cart(using('https')),
        middleware('https', { redirectScheme: { scheme: 'https', port: '8443' } }),
      ),
      {
        url,
        cause: 'redirect-to-closed-port Middleware/shop/https',
        fixed: `302 ${secure}`,
      },
    ));

  test('redirects to an address that its regex matches again', () =>
    expectDiagnosis(
      cluster(
        cart(using('www')),
        middleware('www', {
          redirectRegex: { regex: '^http://(.*)', replacement: 'http://${1}/' },
        }),
      ),
      {
        url,
        cause: 'redirect-loop Middleware/shop/www',
      },
    ));
});

test('an Ingress keeps the annotations of ingress-nginx', () =>
  expectDiagnosis(
    cluster(cartIngress('/cart', { 'nginx.ingress.kubernetes.io/rewrite-target': '/' })),
    {
      url,
      cause: 'annotation-ignored Ingress/shop/cart',
      fixed: 'shop/cart:80 /items',
      says: 'rewrite-target',
    },
  ));

test('the group of the CRDs is the old one', () =>
  expectDiagnosis(
    cluster(
      object('traefik.containo.us/v1alpha1', 'IngressRoute', 'shop/cart', { spec: cart().spec }),
    ),
    {
      url,
      cause: `api-group-not-served ${CART}`,
      fixed: SERVED,
    },
  ));

describe('the dashboard', () => {
  const dashboard = (match) =>
    route('dashboard', match, { services: [{ name: 'api@internal', kind: 'TraefikService' }] });
  const withApi = (...parts) => modelOf(proxyWith('--api'), service('shop/cart'), ...parts);

  test.each([
    ['/dashboard/', '200'],
    ['/api/version', '200'],
    ['/', '302 http://shop.example.com/dashboard/'],
    ['/dashboard', '404'],
    ['/traefik/dashboard/', '404'],
  ])('answers %s with %s', (path, answer) => {
    const model = withApi(dashboard(HOST));
    expect(answerTo(model, `shop.example.com${path}`)).toBe(answer);
    expect(foundIn(model)).toEqual(['proxy-dashboard-open IngressRoute/shop/dashboard']);
  });

  test('takes /api from every host, for want of parentheses', () =>
    expectDiagnosis(
      [
        proxyWith('--api'),
        service('shop/cart'),
        route('cart', HOST),
        dashboard('Host(`traefik.example.com`) && PathPrefix(`/dashboard`) || PathPrefix(`/api`)'),
      ],
      {
        url: 'http://shop.example.com/api/items',
        cause: 'alternative-unbracketed IngressRoute/shop/dashboard',
        fixed: 'shop/cart:80 /api/items',
        keeps: { 'http://traefik.example.com/api/version': '200' },
      },
    ));

  test.each([
    `(${HOST} && Path(\`/a\`)) || Path(\`/api\`)`,
    `${HOST} && Path(\`/a\`) || Host(\`www.example.com\`)`,
    `${HOST} && (Path(\`/a\`) || Path(\`/b\`))`,
  ])('%s is taken as meant', (match) => {
    expect(foundIn(withApi(route('cart', match)))).toEqual([]);
  });
});

describe('the backend', () => {
  const onPort = (port, targetPort, more) => [
    traefikProxy(),
    service('shop/cart', { ports: [{ port, targetPort }] }),
    cart({ services: [{ name: 'cart', port, ...more }] }),
  ];

  test.each([
    [onPort(443, 80), {}, 'It speaks TLS to target port 80'],
    [onPort(443, 8443), {}, 'a ServersTransport can give'],
    [onPort(80, 8443), {}, 'It speaks plain HTTP to port 8443'],
    [onPort(80, 50051), { 'Content-Type': 'application/grpc' }, 'set the scheme h2c'],
  ])('may speak another protocol (%#)', (parts, headers, says) =>
    expectDiagnosis(parts, { url, headers, cause: `reaches-application ${CART}`, says }),
  );

  test('has its annotation on the Ingress', () =>
    expectDiagnosis(
      cluster(
        cartIngress('/cart', { 'traefik.ingress.kubernetes.io/service.serversscheme': 'https' }),
      ),
      { url, cause: 'annotation-ignored Ingress/shop/cart', says: 'only from a Service' },
    ));
});

describe('a slip of the pen', () => {
  test.each([
    [{ stripPrefix: { prefixes: ['cart'] } }, 'rewrite-never-applies'],
    [
      { replacePathRegex: { regex: '^/cart/(.*)', replacement: '/$$1' } },
      'rewrite-literal-capture',
    ],
  ])('in the Middleware %j', (spec, code) => {
    const parts = cluster(cart(using('path')), middleware('path', spec));
    const cause = `${code} Middleware/shop/path`;
    expectDiagnosis(parts, { url, cause, fixed: 'shop/cart:80 /items' });
    expect(foundIn(modelOf(...parts))).toEqual([cause]);
  });

  test('leaves the regex of a redirect open, and the fix keeps the pages below', () =>
    expectDiagnosis(
      cluster(
        cart(using('slash')),
        middleware('slash', { redirectRegex: { regex: '^(.*/cart)', replacement: '${1}/' } }),
      ),
      {
        url: 'http://shop.example.com/cart',
        cause: 'redirect-loop Middleware/shop/slash',
        fixed: '302 http://shop.example.com/cart/',
        keeps: { [url]: SERVED },
      },
    ));

  test('gives both entry points their old names', () =>
    expectDiagnosis(
      [
        proxyWith('--entryPoints.websecure.http.tls'),
        service('shop/cart'),
        cartIngress(
          '/cart',
          { [`${ROUTER}entrypoints`]: 'http,https' },
          { ingressClassName: undefined },
        ),
      ],
      {
        url,
        cause: 'entry-point-not-found Ingress/shop/cart',
        fixed: SERVED,
        keeps: { [secure]: SERVED },
      },
    ));

  test('ties a path to only the last of two hosts', () =>
    expectDiagnosis(
      cluster(
        route('web', HOST),
        route('cart', `${HOST} || Host(\`www.example.com\`) && PathPrefix(\`/cart\`)`),
      ),
      {
        url: 'http://shop.example.com/',
        cause: `alternative-unbracketed ${CART}`,
        fixed: 'shop/web:80 /',
        keeps: { [url]: SERVED },
      },
    ));

  test('keeps the Service from selecting Traefik', () => {
    const [deployment, front] = proxyWith();
    const astray = { ...front, spec: { ...front.spec, selector: { app: 'traefik-old' } } };
    const [first] = trace(modelOf(deployment, astray, service('shop/cart'), cart()), {
      url,
    }).causes;
    expect(first).toMatchObject({
      code: 'selector-matches-no-workload',
      object: 'Service/traefik/traefik',
    });
  });
});
