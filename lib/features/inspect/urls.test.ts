import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { describePorts } from '@/lib/features/exposure/columns';
import { exposureRows } from '@/lib/features/exposure/rows';
import { requestOfLink } from '@/lib/routing/request/link';
import { since } from '@/lib/testing/findings';
import { healthyCluster, traefikObject } from '@/lib/testing/healthy-cluster';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { edge, httpRoute, modelOf, object, prefixRule, service } from '@/lib/testing/scenario';
import { inspect } from './inspection';
import { describePage } from './page-words';
import { urlsOf } from './urls';

const APP = 'Service/shop/app';
const busy = (...parts) => modelOf(healthyCluster(), service('shop/app'), ...parts);
const onHttps = { parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'https' }] };
const route = (name, rules, metadata) => httpRoute(`shop/${name}`, rules, onHttps, metadata);
const to = (name, more) => ({ name, port: 80, ...more });

function linesOf(model, id = APP) {
  return inspect(model, id).urls.items.map(({ url, conditions, how, through, stopped }) =>
    [url, conditions, ...how, ...through, stopped].filter(Boolean).join(' | '),
  );
}

function tracesOf(model) {
  return urlsOf(model, APP).items.map(({ trace: link }) =>
    trace(model, requestOfLink(new URL(link, 'http://localhost').searchParams)),
  );
}

test('a Service that no route names has none, and other kinds have no list', () => {
  expect(inspect(busy(), APP).urls).toMatchObject({ total: 0, doors: [] });
  expect(inspect(busy(), 'HTTPRoute/shop/cart').urls).toBeUndefined();
});

test('each match, share and mirror is a URL, whose trace gets there', () => {
  const filters = [{ type: 'RequestMirror', requestMirror: { backendRef: to('app') } }];
  const beta = { path: { value: '/beta' }, headers: [{ name: 'X-Beta', value: 'on' }] };
  const model = busy(
    route('app', [
      prefixRule('/app', 'app'),
      { matches: [beta], backendRefs: [to('app', { weight: 1 }), to('cart', { weight: 3 })] },
      prefixRule('/copied', 'cart', { filters }),
      prefixRule('/half', 'cart', { backendRefs: [to('cart', { filters }), to('front')] }),
    ]),
  );
  expect(linesOf(model)).toEqual([
    'https://shop.example.com/app',
    'https://shop.example.com/beta | header X-Beta = on | 25% of requests',
    'https://shop.example.com/copied | mirror',
    'https://shop.example.com/half | mirror of 50% of requests',
  ]);
  for (const { backends, mirrors } of tracesOf(model))
    expect([...backends.map((one) => one.service), ...mirrors].join()).toContain('shop/app');
});

test('TraefikServices are followed, to their mirrors too', () => {
  const behind = (name) => ({ name, kind: 'TraefikService' });
  const model = busy(
    traefikObject('TraefikService', 'shop/split', {
      weighted: { services: [behind('copy'), to('front')] },
    }),
    traefikObject('TraefikService', 'shop/copy', {
      mirroring: { ...to('cart'), mirrors: [to('app', { percent: 20 })] },
    }),
    traefikObject('IngressRoute', 'shop/split', {
      entryPoints: ['web'],
      routes: [{ kind: 'Rule', match: 'Host(`split.test`)', services: [behind('split')] }],
    }),
  );
  expect(linesOf(model)).toEqual([
    'http://split.test/ | mirror of 10% of requests | TraefikService/shop/split | TraefikService/shop/copy',
  ]);
  expect(inspect(model, APP).referrers.items).toEqual([
    { id: 'IngressRoute/shop/split', how: 'mirror' },
  ]);
  expect(linesOf(model, 'TraefikService/shop/split')).toHaveLength(1);
});

test("so are nginx's canaries, default backends and mirrors, and a Service's alias", () => {
  const model = busy(
    ingress('shop/main', { 'a.test/': 'cart' }),
    ingress(
      'shop/trial',
      { 'a.test/': 'app' },
      { nginx: { canary: 'true', 'canary-weight': '10' } },
    ),
    object('networking.k8s.io/v1', 'Ingress', 'shop/rest', {
      spec: {
        ingressClassName: 'nginx',
        defaultBackend: { service: { name: 'app', port: { number: 80 } } },
        rules: [{ host: 'b.test' }],
      },
    }),
    ingress(
      'wiki/copied',
      { 'c.test/': 'pages' },
      { nginx: { 'mirror-target': 'http://app.shop.svc$request_uri' } },
    ),
    ingress('wiki/alias', { 'd.test/': 'alias' }),
    service('wiki/alias', { type: 'ExternalName', externalName: 'app.shop.svc.cluster.local' }),
  );
  expect(linesOf(model).filter((line) => line.startsWith('http:'))).toEqual([
    'http://a.test/ | canary | 10% of requests | Ingress/shop/trial',
    'http://b.test/ | default backend',
    'http://c.test/ | mirror',
    'http://d.test/ | Service/wiki/alias',
  ]);
});

test('its own load balancer and node ports count', () => {
  const exposed = service('shop/app', {
    type: 'LoadBalancer',
    ports: [{ port: 5432, nodePort: 30432 }],
  });
  const model = busy({
    ...exposed,
    status: { loadBalancer: { ingress: [{ ip: '203.0.113.9' }] } },
  });
  expect(linesOf(model)).toEqual(['tcp://203.0.113.9:5432 | load balancer | also node port 30432']);
  const onNodes = busy({ ...exposed, spec: { ...exposed.spec, type: 'NodePort' } });
  expect(linesOf(onNodes)).toEqual(['tcp://<node>:30432 | node port']);
  for (const one of [model, onNodes])
    expect(tracesOf(one).map(({ backends }) => backends[0].service)).toEqual(['shop/app']);
});

test("the node ports of a proxy's load balancer double no URL, and stay in the row", () => {
  const [workload, front, settings] = nginxController();
  const ports = front.spec.ports.map((one) => ({ ...one, nodePort: 30000 + one.port }));
  const behind = (type) =>
    modelOf(
      NGINX,
      workload,
      { ...front, spec: { ...front.spec, type, ports } },
      settings,
      service('shop/app'),
      ingress('shop/app', { 'a.test/': 'app' }),
    );
  expect(linesOf(behind('LoadBalancer'))).toEqual(['https://a.test/', 'http://a.test/']);
  expect(linesOf(behind('NodePort'))).toContain('https://a.test:30443/');
  const portsOf = (type) => exposureRows(behind(type))[0].ports;
  expect(describePorts(portsOf('LoadBalancer'))).toBe(
    'HTTPS 443, HTTPS 30443, HTTP 80, HTTP 30080',
  );
  const spareOf = (type) => portsOf(type).flatMap(({ port, spare }) => (spare ? port : []));
  expect(spareOf('LoadBalancer')).toEqual([30443, 30080]);
  expect(spareOf('NodePort')).toEqual([]);
});

test("a proxy's own Service names its front door", () => {
  expect(inspect(busy(), 'Service/traefik/traefik').urls.doors).toEqual([
    'Deployment/traefik/traefik',
  ]);
});

test('what is routed to it and does not arrive comes last, with the reason', () => {
  const model = busy(
    httpRoute('shop/a', [prefixRule('/a', 'app')], { parentRefs: [{ name: 'gone' }] }),
    route('old', [prefixRule('/b', 'cart')], since(2020)),
    route('new', [prefixRule('/b', 'app')], since(2024)),
    route('more', [
      prefixRule('/c', 'app', { backendRefs: [to('app', { weight: 0 }), to('cart')] }),
      prefixRule('/d', 'app', { backendRefs: [to('app', { port: 81 })] }),
      prefixRule('/e', 'app'),
    ]),
  );
  expect(linesOf(model)).toEqual([
    'https://shop.example.com/e',
    'http://shop.example.com/a | Not served',
    'https://shop.example.com/b | Shadowed',
    'https://shop.example.com/c | Gets no share',
    'https://shop.example.com/d | Bad reference',
  ]);
  expect(urlsOf(model, APP)).toMatchObject({ total: 5, stopped: 4 });
});

test('a long list comes in pages that leave nothing out', () => {
  const routes = Array.from({ length: 60 }, (_, n) =>
    httpRoute(`shop/r${n}`, [prefixRule(`/${n}`, 'app')]),
  );
  const model = modelOf(edge(), service('shop/app'), routes);
  const pages = [0, 25, 50].map((from) => urlsOf(model, APP, from));
  expect(pages.map(({ items, total }) => `${items.length} of ${total}`)).toEqual([
    '25 of 60',
    '25 of 60',
    '10 of 60',
  ]);
  expect(new Set(pages.flatMap(({ items }) => items.map(({ url }) => url))).size).toBe(60);
  expect(urlsOf(model, APP, 500).from).toBe(50);
});

test('the pager counts the URLs that arrive apart from the others', () => {
  const routes = Array.from({ length: 27 }, (_, n) =>
    httpRoute(`shop/r${n}`, [
      prefixRule(`/${n}`, 'app', n < 4 ? { backendRefs: [to('app', { port: 81 })] } : {}),
    ]),
  );
  const pagesOf = (some) => {
    const model = modelOf(edge(), service('shop/app'), some);
    return [0, 25].map((from) => describePage(urlsOf(model, APP, from)));
  };
  expect(pagesOf(routes)).toEqual([
    '1–23 of 23, and 1–2 of 4 not arriving',
    '3–4 of 4 not arriving',
  ]);
  expect(pagesOf(routes.slice(4))[0]).toBe('1–23 of 23');
});

const annotated = (nginx) => [ingress('shop/user', { 'user.test/': 'cart' }, { nginx })];
const behindMiddleware = (spec) => [
  traefikObject('Middleware', 'shop/user', spec),
  traefikObject('IngressRoute', 'shop/user', {
    entryPoints: ['web'],
    routes: [
      {
        kind: 'Rule',
        match: 'Host(`user.test`)',
        middlewares: [{ name: 'user' }],
        services: [to('cart')],
      },
    ],
  }),
];

test.each([
  ['auth-url', (name) => annotated({ 'auth-url': `http://${name}.shop.svc.cluster.local:80/a` })],
  [
    'auth-signin',
    (name) =>
      annotated({ 'auth-url': 'https://sso.test/a', 'auth-signin': `http://${name}.shop.svc/in` }),
  ],
  [
    'default-backend',
    (name) => annotated({ 'default-backend': name, 'custom-http-errors': '404' }),
  ],
  [
    'forwardAuth',
    (name) => behindMiddleware({ forwardAuth: { address: `http://${name}.shop/a` } }),
  ],
  ['errors', (name) => behindMiddleware({ errors: { status: ['500'], service: to(name) } })],
])('the Service of %s is in use', (_, naming) => {
  expect(inspect(busy(naming('app')), APP)).toMatchObject({
    urls: { total: 0, otherUsers: 1 },
    referrers: { items: [{ id: expect.stringContaining('/shop/user'), how: 'uses it' }] },
  });
  expect(inspect(busy(naming('front')), APP)).toMatchObject({
    urls: { otherUsers: 0 },
    referrers: { total: 0 },
  });
});

test('a host on the internet is no Service, and a bare name is one beside the proxy', () => {
  const asking = (address) =>
    busy(behindMiddleware({ forwardAuth: { address } }), service('traefik/app'));
  expect(urlsOf(asking('https://app.shop.example.com/a'), APP).otherUsers).toBe(0);
  expect(urlsOf(asking('http://app:80'), APP).otherUsers).toBe(0);
  expect(urlsOf(asking('http://app:80'), 'Service/traefik/app').otherUsers).toBe(1);
});
