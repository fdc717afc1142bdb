import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { faultsIn } from '@/lib/model/fragment';
import { applyEdits } from '@/lib/objects/manifests/apply-edits';
import {
  answerTo,
  changesOf,
  edge,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { ingressRoute, traefik, traefikObject } from '@/lib/testing/traefik';

const URL = 'http://shop.example.com/api/x';
const SERVED = 'shop/cart:80 /api/x';
const cart = service('shop/cart');
const compress = (qualified) => traefikObject('Middleware', qualified, { compress: {} });
const faultsOf = (model) => [...model.fragments()].flatMap(faultsIn);

const ingress = (annotations) =>
  object('networking.k8s.io/v1', 'Ingress', 'shop/cart', {
    metadata: {
      annotations: Object.fromEntries(
        Object.entries(annotations).map(([key, value]) => [
          `traefik.ingress.kubernetes.io/router.${key}`,
          value,
        ]),
      ),
    },
    spec: {
      rules: [
        {
          host: 'shop.example.com',
          http: {
            paths: [
              {
                path: '/',
                pathType: 'Prefix',
                backend: { service: { name: 'cart', port: { number: 80 } } },
              },
            ],
          },
        },
      ],
    },
  });

const fromFile = (name, text) => [
  ...traefik([], {
    container: { volumeMounts: [{ name: 'config', mountPath: '/etc/traefik' }] },
    pod: { volumes: [{ name: 'config', configMap: { name: 'traefik' } }] },
  }),
  object('v1', 'ConfigMap', 'edge/traefik', { data: { [name]: text } }),
];

const env = [
  { name: 'TRAEFIK_ENTRYPOINTS_WEB_ADDRESS', value: ':8000' },
  { name: 'TRAEFIK_PROVIDERS_KUBERNETESINGRESS', value: 'true' },
];

describe('a dropped router names its cause, and the first remedy brings it back', () => {
  test.each([
    ['entry-point-not-found', traefik(), ingressRoute({}, { entryPoints: ['http'] })],
    ['rule-syntax', traefik(), ingressRoute({ match: "Host('shop.example.com')" })],
    [
      'rule-syntax-version',
      traefik(),
      ingressRoute({ match: 'Host(`shop.example.com`, `b.test`)' }),
    ],
    ['rule-placeholder', traefik(), ingressRoute({ match: 'Path(`/api/{id}`)' })],
    [
      'rule-literal-wildcard',
      traefik([], { tag: 'v2.11' }),
      ingressRoute({ match: 'Host(`*.example.com`)' }),
    ],
    [
      'middleware-not-found',
      traefik(),
      [compress('shop/compress'), ingressRoute({ middlewares: [{ name: 'compres' }] })],
    ],
    [
      'middleware-not-found',
      traefik(),
      [compress('shop/compress'), ingress({ middlewares: 'compress' })],
    ],
    [
      'cross-namespace-not-allowed',
      traefik(),
      [compress('edge/zip'), ingressRoute({ middlewares: [{ name: 'zip', namespace: 'edge' }] })],
    ],
    ['annotation-invalid', traefik(), ingress({ entrypoint: 'web' })],
    [
      'namespace-not-watched',
      traefik(['--providers.kubernetescrd.namespaces', 'edge']),
      ingressRoute(),
    ],
    [
      'label-not-watched',
      traefik(['--providers.kubernetescrd.labelSelector=team=edge']),
      ingressRoute(),
    ],
    [
      'class-not-watched',
      traefik(['--providers.kubernetescrd.ingressClass=public']),
      ingressRoute(),
    ],
    ['provider-off', traefik([], { container: { args: undefined, env } }), ingressRoute()],
    [
      'provider-off',
      fromFile('traefik.yml', 'entryPoints:\n  web: { address: ":8000" }\nproviders:\n'),
      ingressRoute(),
    ],
    [
      'namespace-not-watched',
      fromFile(
        'traefik.toml',
        '[entryPoints.web]\naddress = ":8000"\n[providers.kubernetesCRD]\nnamespaces = ["edge"]',
      ),
      ingressRoute(),
    ],
    [
      'listener-port-not-an-entry-point',
      traefik(['--providers.kubernetesgateway']),
      [
        ...edge(undefined, 'traefik.io/gateway-controller'),
        httpRoute('shop/cart', [prefixRule('/', 'cart')]),
      ],
    ],
  ])('%s', (code, proxy, route) => {
    const model = modelOf(proxy, route, cart);
    expect(answerTo(model, URL)).toBe('404');
    const [fault] = faultsOf(model);
    expect(fault.code).toBe(code);
    const overlay = applyEdits('', fault.remedies(model.cluster)[0].edits, model.snapshot);
    expect(answerTo(model.overlay(changesOf(overlay)), URL)).toBe(SERVED);
  });
});

test('a cycle of chains or TraefikServices ends with its members named', () => {
  const chain = (name, next) =>
    traefikObject('Middleware', `shop/${name}`, { chain: { middlewares: [{ name: next }] } });
  const loop = { name: 'loop', kind: 'TraefikService' };
  const model = modelOf(
    traefik(),
    chain('a', 'b'),
    chain('b', 'a'),
    traefikObject('TraefikService', 'shop/loop', { weighted: { services: [loop] } }),
    ingressRoute({ middlewares: [{ name: 'a' }], services: [loop] }),
  );
  expect(
    faultsOf(model)
      .map(({ message }) => /itself: (.*?)\. /.exec(message)[1])
      .sort(),
  ).toEqual(['shop/a → shop/b → shop/a', 'shop/loop → shop/loop']);
});

test.each([
  ['2.11.2', 'loads no further change'],
  ['2.11.36', 'drops a route'],
  ['3.6.7', 'loads no further change'],
  ['3.6.8', 'drops a route'],
])('with a cycle of TraefikServices, Traefik %s %s', (tag, effect) => {
  const loop = { name: 'loop', kind: 'TraefikService' };
  const model = modelOf(
    traefik([], { tag }),
    traefikObject('TraefikService', 'shop/loop', { weighted: { services: [loop] } }),
    ingressRoute({ services: [loop] }),
  );
  expect(faultsOf(model)[0].message).toContain(effect);
});

test.each([
  ['2.11.2', '404'],
  ['2.11.14', '418'],
  ['3.2.0', '404'],
  ['3.2.1', '418'],
])('Traefik %s answers %s where noop@internal is nested in another service', (tag, status) => {
  const noop = { name: 'noop@internal', kind: 'TraefikService' };
  const outer = traefikObject('TraefikService', 'shop/outer', { weighted: { services: [noop] } });
  const answerWith = (...services) =>
    answerTo(modelOf(traefik([], { tag }), cart, outer, ingressRoute({ services })), URL);
  expect(answerWith(noop)).toBe('418');
  expect(answerWith(noop, { name: 'cart', port: 80, weight: 0 })).toBe(status);
  expect(answerWith({ name: 'outer', kind: 'TraefikService' })).toBe(status);
});

test.each([
  ['2.11.2', '/raw/b%7Cc'],
  ['3.7.1', '/api/a%7Cb%7Cc'],
])('a rewrite in Traefik %s of a path that needs escaping gives %s', (tag, path) => {
  const replacePathRegex = { regex: '^/api/a[|]', replacement: '/raw/' };
  const model = modelOf(
    traefik([], { tag }),
    cart,
    traefikObject('Middleware', 'shop/replace', { replacePathRegex }),
    ingressRoute({ middlewares: [{ name: 'replace' }] }),
  );
  expect(answerTo(model, 'http://shop.example.com/api/a|b|c')).toBe(`shop/cart:80 ${path}`);
});

test('a rewrite that loses the first slash is forwarded as it is, with a word of warning', () => {
  const replacePathRegex = { regex: '^/api/(.*)', replacement: '$1' };
  const model = modelOf(
    traefik(),
    cart,
    traefikObject('Middleware', 'shop/replace', { replacePathRegex }),
    ingressRoute({ middlewares: [{ name: 'replace' }] }),
  );
  expect(answerTo(model, URL)).toBe('shop/cart:80 x');
  expect(trace(model, { url: URL }).assumptions.join()).toContain('without its first slash');
});

test('allowedHosts takes a whole host in any case', () => {
  const answerWith = (host) =>
    answerTo(
      modelOf(
        traefik(),
        cart,
        traefikObject('Middleware', 'shop/hosts', { headers: { allowedHosts: ['a.test', host] } }),
        ingressRoute({ middlewares: [{ name: 'hosts' }] }),
      ),
      URL,
    );
  expect(['SHOP.example.com', 'example.com'].map(answerWith)).toEqual([SERVED, '500']);
});

test.each([
  ['2.11.2', 'Accept-Encoding'],
  ['3.7.1', undefined],
])('without Accept-Encoding, compress in Traefik %s sets Vary to %s', (tag, vary) => {
  const route = ingressRoute({ middlewares: [{ name: 'zip' }] });
  const model = modelOf(traefik([], { tag }), cart, compress('shop/zip'), route);
  expect(trace(model, { url: URL }).responseHeaders?.vary).toBe(vary);
});

test('HSTS goes by the connection, and not by a trusted X-Forwarded-Proto', () => {
  const model = modelOf(
    traefik(['--entryPoints.web.forwardedHeaders.insecure=true']),
    cart,
    traefikObject('Middleware', 'shop/hsts', { headers: { stsSeconds: 60 } }),
    ingressRoute({ middlewares: [{ name: 'hsts' }] }),
    ingressRoute({ middlewares: [{ name: 'hsts' }] }, { tls: {} }, 'shop/secure'),
  );
  const hstsFor = (url) =>
    trace(model, { url, headers: { 'X-Forwarded-Proto': 'https' } }).responseHeaders?.[
      'strict-transport-security'
    ];
  expect([URL, URL.replace('http', 'https')].map(hstsFor)).toEqual([undefined, 'max-age=60']);
});

test('a router without its auth Middleware keeps the others, and comes back with it', () => {
  const model = modelOf(
    traefik(),
    cart,
    compress('shop/zip'),
    ingressRoute({ middlewares: [{ name: 'auth' }, { name: 'zip' }] }),
  );
  const [rule] = model.rulesUsing('Middleware/shop/auth');
  expect(rule.filters.map(({ name }) => name)).toEqual(['Middleware shop/zip']);
  expect(answerTo(model.apply(changesOf(compress('shop/auth'))), URL)).toBe(SERVED);
});

test('each installation serves its own class', () => {
  const classed = (name) => traefik([`--providers.kubernetescrd.ingressClass=${name}`], { name });
  const model = modelOf(
    classed('inner'),
    classed('outer'),
    cart,
    ingressRoute({}, { ingressClassName: 'outer' }),
  );
  expect(faultsOf(model)).toEqual([]);
  expect(answerTo(model, URL)).toBe(SERVED);
  expect(answerTo(model, URL, { via: 'Deployment/edge/inner' })).toBe('404');
});

test("without its workload, Traefik has the chart's defaults and says so", () => {
  const model = modelOf(cart, ingressRoute({}, { entryPoints: ['websecure', 'internal'] }));
  expect(model.door('IngressClass/traefik').assumptions[0]).toContain("Helm chart's defaults");
  expect(faultsOf(model)).toEqual([]);
  expect(answerTo(model, 'https://shop.example.com/api/x')).toBe(SERVED);
});

test('only version 2 reads the old API group, and answers a wrong method with 405', () => {
  const old = {
    ...ingressRoute({ match: 'Method(`GET`)' }),
    apiVersion: 'traefik.containo.us/v1alpha1',
  };
  const v2 = modelOf(traefik([], { tag: '2.11.2' }), cart, old);
  expect([answerTo(v2, URL), answerTo(v2, URL, { method: 'PUT' })]).toEqual([SERVED, '405']);
  expect(faultsOf(modelOf(traefik(), cart, old))[0].code).toBe('api-group-not-served');
});

test('a child route competes only under its parent', () => {
  const parent = ingressRoute({ services: undefined }, {}, 'shop/parent');
  const child = ingressRoute({ match: 'PathPrefix(`/api`)' }, { parentRefs: [{ name: 'parent' }] });
  const model = modelOf(traefik(), cart, parent, child);
  const urls = [URL, 'http://shop.example.com/other', 'http://other.test/api/x'];
  expect(urls.map((url) => answerTo(model, url))).toEqual([SERVED, '404', '404']);
});

test('a plain TCP route gets TLS connections too, until a route on its entry point asks for TLS', () => {
  const routes = [{ match: 'HostSNI(`*`)', services: [{ name: 'cart', port: 80 }] }];
  const parts = [traefik(), cart, traefikObject('IngressRouteTCP', 'shop/raw', { routes })];
  const url = 'https://db.example.com:80/';
  expect(answerTo(modelOf(...parts), url)).toBe('shop/cart:80 /');
  expect(answerTo(modelOf(...parts, ingressRoute({}, { tls: {} })), url)).toBe('404');
});
