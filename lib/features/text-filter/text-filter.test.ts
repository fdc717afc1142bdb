import { describe, expect, test } from 'vitest';
import { exposureRows } from '@/lib/features/exposure/rows';
import { findingsPage } from '@/lib/features/findings/listing';
import { graphOf } from '@/lib/features/graph/build';
import { qualifiedName } from '@/lib/objects/snapshot/id';
import { ingress, ingressClass } from '@/lib/testing/ingress';
import {
  endpoints,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const HTTP = { name: 'http', port: 80, protocol: 'HTTP', ...FROM_ALL };
const gateway = (name, address, listeners = [HTTP]) => ({
  ...gatewayObject('Gateway', `infra/${name}`, { gatewayClassName: 'main', listeners }),
  status: { addresses: [{ value: address }] },
});
const on = (name, sectionName = 'http') => ({
  parentRefs: [{ name, namespace: 'infra', sectionName }],
});
const mainClass = gatewayObject('GatewayClass', 'main', {
  controllerName: 'io.cilium/gateway-controller',
});
const matching = (match, name) => ({ matches: [match], backendRefs: [{ name, port: 80 }] });

describe('on every screen', () => {
  /** Each route lacks its Service, so that it has one row, one node and one finding. */
  const route = (name, path, host, where = on('edge')) =>
    httpRoute(
      name,
      [matching(path.length ? { path: { value: path } } : path, `${name.split('/')[1]}-pods`)],
      { hostnames: host && [host], ...where },
    );
  const model = modelOf(
    mainClass,
    gateway('edge', '203.0.113.1', [HTTP, { ...HTTP, name: 'alt', port: 8080 }]),
    gateway('edge-2', '203.0.113.10'),
    gateway('cloud', 'a1-99.elb.eu-west-1.amazonaws.com'),
    gateway('six', '2001:db8::7'),
    route('shop/cart', '/cart', 'shop.example.com'),
    route('shop/cart-v2', '/cart-v2', 'shop.example.com'),
    route(
      'shop/pay',
      { path: { type: 'Exact', value: '/v1/pay' }, method: 'POST' },
      'shop.example.com',
    ),
    route(
      'shop/item',
      { path: { type: 'RegularExpression', value: '/item/\\d+' } },
      'shop.example.com',
    ),
    route('shop/debug', '/debug', 'shop.example.com', on('edge', 'alt')),
    route('myshop/cart', '/cart', 'myshop.example.com', on('edge-2')),
    route('web/tenants', '/app', '*.example.org', on('cloud')),
    route('web/status', '/status', undefined, on('edge-2')),
    route('web/six', '/', 'six.example.net', on('six')),
  );
  const shop = ['shop/cart', 'shop/cart-v2', 'shop/debug', 'shop/item', 'shop/pay'];

  test.each([
    ['shop/cart', ['shop/cart']],
    ['HTTPRoute/shop/cart', ['shop/cart']],
    ['HTTPRoute shop/cart', ['shop/cart']],
    ['httproute/cart', ['myshop/cart', 'shop/cart']],
    ['Service shop/cart', []],
    ['Service shop/cart-pods', ['shop/cart']],
    ['shop/cart-', ['myshop/cart', 'shop/cart', 'shop/cart-v2']],
    ['http://shop.example.com/cart/items/7?page=2#top', ['shop/cart']],
    ['HTTP://Shop.Example.com./cart', ['shop/cart']],
    ['shop.example.com/cart', ['shop/cart']],
    ['shop.example.com/cartography', []],
    ['shop.example.com/ca', ['shop/cart', 'shop/cart-v2']],
    ['shop.example.com/v1', ['shop/pay']],
    ['shop.example.com/v1/pay', ['shop/pay']],
    ['shop.example.com/v1/pay/7', []],
    ['shop.example.com/item/42', ['shop/item']],
    ['shop.example.com/item/none', []],
    ['shop.example.com', shop],
    ['http://shop.example.com/', shop],
    ['shop.example.com:8080', ['shop/debug']],
    ['https://shop.example.com/cart', ['shop/cart']],
    ['acme.example.org', ['web/tenants']],
    ['http://a.b.example.org/app/home', ['web/tenants']],
    ['http://example.org/app', []],
    ['myshop.example.com/status', ['web/status']],
    ['shop.example.com/status', []],
    ['203.0.113.1', shop],
    ['203.0.113.1:8080', ['shop/debug']],
    ['203.0.113.1:443', []],
    ['203.0.113.10:80', ['myshop/cart', 'web/status']],
    ['http://203.0.113.10/status', ['web/status']],
    ['A1-99.elb.eu-west-1.amazonaws.com:80', ['web/tenants']],
    ['amazonaws.com', ['web/tenants']],
    ['2001:DB8:0::7', ['web/six']],
    ['[2001:db8::7]:80', ['web/six']],
    ['Gateway infra/edge', shop],
    ['example.com/cart-', ['shop/cart-v2']],
    ['CART v2', ['shop/cart-v2']],
    ['203.0.113.1 debug', ['shop/debug']],
    ['ftp://[(*', []],
  ])('%s finds %j', (text, names) => {
    const nodes = graphOf(model, { search: text }).nodes.filter(({ column }) => column === 'route');
    const { rows } = findingsPage(model, { search: text, code: 'service-not-found' });
    expect({
      exposure: exposureRows(model, { text })
        .map(({ route }) => qualifiedName(route))
        .sort(),
      graph: nodes.map(({ name }) => name).sort(),
      findings: rows.map((row) => qualifiedName(row.object)).sort(),
    }).toEqual({ exposure: names, graph: names, findings: names });
  });
});

test('a URL finds the row of its own host, and the finding of its own rule', () => {
  const model = modelOf(
    mainClass,
    gateway('edge', '203.0.113.1'),
    service('shop/cart'),
    service('shop/search'),
    endpoints('shop/search', [false]),
    httpRoute(
      'shop/all',
      [
        prefixRule('/cart', 'cart'),
        prefixRule('/old', 'gone'),
        prefixRule('/older', 'gone'),
        prefixRule('/search', 'search'),
      ],
      { hostnames: ['a.example.com', 'b.example.com'] },
    ),
  );
  const found = (search) => findingsPage(model, { search }).rows.map((row) => row.object);
  expect(exposureRows(model, { text: 'b.example.com/cart' })).toMatchObject([
    { host: 'b.example.com', match: 'prefix /cart' },
  ]);
  expect(found('b.example.com/cart')).toEqual([]);
  expect(found('b.example.com/old/1')).toEqual(['HTTPRoute/shop/all']);
  expect(found('b.example.com/older')).toEqual(['HTTPRoute/shop/all']);
  expect(found('b.example.com/search')).toEqual(['Service/shop/search']);
});

test('a URL finds a route that reaches no listener, and the fault of its listener', () => {
  const tls = { certificateRefs: [{ name: 'gone' }] };
  const model = modelOf(
    mainClass,
    gateway('edge', '203.0.113.1', [
      HTTP,
      { ...HTTP, name: 'https', port: 443, protocol: 'HTTPS', tls },
    ]),
    service('shop/cart'),
    httpRoute('shop/secure', [prefixRule('/cart', 'cart')], on('edge', 'https')),
    httpRoute('shop/blog', [prefixRule('/blog', 'cart')], on('edge')),
    httpRoute('shop/lost', [prefixRule('/lost', 'cart')], on('edge', 'htps')),
  );
  const found = (search) => findingsPage(model, { search }).rows.map((row) => row.object);
  expect(exposureRows(model, { text: 'https://shop.example.com/lost' })).toMatchObject([
    { route: 'HTTPRoute/shop/lost' },
  ]);
  expect(found('https://shop.example.com/cart')).toEqual(['Gateway/infra/edge']);
  expect(found('shop.example.com/blog')).toEqual([]);
});

test('an HTTPS URL leaves out the redirect to it, and an HTTP one finds both', () => {
  const https = {
    ...HTTP,
    name: 'https',
    port: 443,
    protocol: 'HTTPS',
    tls: { certificateRefs: [{ name: 'tls' }] },
  };
  const redirect = { type: 'RequestRedirect', requestRedirect: { scheme: 'https' } };
  const model = modelOf(
    mainClass,
    gateway('edge', '203.0.113.1', [HTTP, https]),
    httpRoute('infra/redirect', [{ filters: [redirect] }], { hostnames: undefined, ...on('edge') }),
    httpRoute('shop/cart', [prefixRule('/cart', 'cart')], on('edge', 'https')),
  );
  const routes = (text) => exposureRows(model, { text }).map(({ route }) => qualifiedName(route));
  expect(routes('https://shop.example.com/cart')).toEqual(['shop/cart']);
  expect(routes('http://shop.example.com/cart')).toEqual(['shop/cart', 'infra/redirect']);
});

test('an address finds a front door that has no routes', () => {
  const model = modelOf(mainClass, gateway('edge', '203.0.113.1'), gateway('idle', '203.0.113.12'));
  const names = (search) => graphOf(model, { search }).nodes.map(({ name }) => name);
  expect(names('203.0.113.12:80')).toEqual(['infra/idle', 'http']);
  expect(names('203.0.113.12:81')).toEqual([]);
});

test('a host that only a regex or a negation describes is tried on the rule', () => {
  const ingressRoute = (name, match) =>
    object('traefik.io/v1alpha1', 'IngressRoute', `shop/${name}`, {
      spec: { routes: [{ match, kind: 'Rule', services: [{ name: 'cart', port: 80 }] }] },
    });
  const model = modelOf(
    service('shop/cart'),
    ingressRoute('previews', 'HostRegexp(`^pr-\\d+\\.example\\.com$`) && !Header(`X-Bot`, `1`)'),
    ingressRoute('site', 'Host(`www.example.com`) && !PathPrefix(`/admin`)'),
  );
  const routes = (text) => exposureRows(model, { text }).map(({ route }) => qualifiedName(route));
  expect(routes('pr-12.example.com/any')).toEqual(['shop/previews']);
  expect(routes('www.example.com/home')).toEqual(['shop/site']);
  expect(routes('www.example.com/admin')).toEqual([]);
});

test("an address finds only its own load balancer's Ingresses, however many a class has", () => {
  const balanced = (name, host, balancer) => ({
    ...ingress(`shop/${name}`, { [`${host}/`]: 'app' }, { ingressClassName: 'alb' }),
    status: { loadBalancer: { ingress: [{ hostname: `${balancer}.elb.amazonaws.com` }] } },
  });
  const cloud = modelOf(
    ingressClass('alb', 'ingress.k8s.aws/alb'),
    service('shop/app'),
    balanced('any', '', 'other'),
    balanced('beside', 'beside.test', 'lb-0'),
    Array.from({ length: 20 }, (_, n) => balanced(`r${n}`, `r${n}.test`, `lb-${n}`)),
  );
  const found = (text) => exposureRows(cloud, { text }).map(({ route }) => qualifiedName(route));
  for (const text of ['lb-0.elb.amazonaws.com', 'http://lb-0.elb.amazonaws.com/', 'lb-0.elb'])
    expect(found(text)).toEqual(['shop/beside', 'shop/r0']);
  for (let n = 1; n < 20; n++) expect(found(`lb-${n}.elb.amazonaws.com`)).toEqual([`shop/r${n}`]);
  expect(found('elb.amazonaws')).toHaveLength(22);
});
