import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { findingIn, foundIn, router, since, traefikProxy } from '@/lib/testing/findings';
import { ingress, NGINX } from '@/lib/testing/ingress';
import {
  edge,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const app = [service('shop/app'), service('blog/app')];
const route = (name, path, year = 2020, spec = {}) =>
  httpRoute(name, [prefixRule(path, 'app')], spec, since(year));
const HOST = 'Host(`shop.example.com`)';

describe('claimed twice', () => {
  test('the younger route is told who wins and why, with a request that shows it', () => {
    const model = modelOf(
      edge(),
      app,
      route('shop/old', '/cart'),
      route('shop/new', '/cart', 2024),
    );
    expect(foundIn(model)).toEqual(['route-conflict HTTPRoute/shop/new']);
    const { message, request } = findingIn(model, 'route-conflict');
    expect(message).toContain(
      'HTTPRoute shop/old claims the same, and wins by being the older route',
    );
    expect(trace(model, request).route).toBe('HTTPRoute/shop/old');
  });

  test('a final slash makes no other prefix', () => {
    const model = modelOf(edge(), app, route('shop/a', '/cart'), route('shop/b', '/cart/'));
    expect(foundIn(model)).toEqual(['route-conflict HTTPRoute/shop/a']);
  });

  test('within one route', () => {
    const model = modelOf(
      edge(),
      app,
      httpRoute('shop/a', [prefixRule('/', 'app'), prefixRule('/', 'app')]),
    );
    expect(findingIn(model, 'route-conflict')).toMatchObject({
      field: 'spec.rules[1]',
      message: expect.stringContaining('Its own spec.rules[0]'),
    });
  });

  test('on one of the hosts of a rule', () => {
    const model = modelOf(
      traefikProxy(),
      app,
      router('shop/a', 'Host(`a.example.com`) || Host(`both.example.com`)'),
      router('shop/b', 'Host(`longer.example.com`) || Host(`both.example.com`)'),
    );
    expect(findingIn(model, 'route-conflict')).toMatchObject({
      object: 'IngressRoute/shop/a',
      request: { url: 'http://both.example.com/' },
    });
  });

  test('among many rules that differ only in a header', () => {
    const tenant = (name, value) =>
      httpRoute(`shop/${name}`, [
        prefixRule('/', 'app', { matches: [{ headers: [{ name: 'X-Tenant', value }] }] }),
      ]);
    const tenants = Array.from({ length: 60 }, (_, n) => tenant(`t${n}`, `v${n}`));
    expect(foundIn(modelOf(edge(), app, tenants, tenant('twin', 'v57')))).toEqual([
      'route-conflict HTTPRoute/shop/twin',
    ]);
  });
});

describe('a rule that can never win', () => {
  test.each([
    ['a priority', router('shop/broad', HOST, { priority: 100 })],
    ['a catch-all', router('shop/broad', 'PathPrefix(`/`)', { priority: 100 })],
    ['a host regex', router('shop/broad', 'HostRegexp(`^.+\\.example\\.com$`)', { priority: 100 })],
    ['a path regex', router('shop/broad', `${HOST} && PathRegexp(\`^/(login|logout).*\`)`)],
  ])('under %s', (_, broad) => {
    const model = modelOf(
      traefikProxy(),
      app,
      broad,
      router('shop/login', `${HOST} && PathPrefix(\`/login\`)`),
    );
    expect(foundIn(model)).toEqual(['rule-shadowed IngressRoute/shop/login']);
    expect(trace(model, findingIn(model, 'rule-shadowed').request).route).toBe(
      'IngressRoute/shop/broad',
    );
  });

  test.each([
    'Path(`/login`)',
    'PathRegexp(`^/login(/[a-z]*)?$`)',
    'Method(`GET`)',
    '!Path(`/login/x`)',
  ])('but not under %s, which leaves it some requests', (part) => {
    const other = router('shop/other', `${HOST} && ${part}`, { priority: 100 });
    expect(
      foundIn(
        modelOf(
          traefikProxy(),
          app,
          other,
          router('shop/login', `${HOST} && PathPrefix(\`/login\`)`),
        ),
      ),
    ).toEqual([]);
  });

  test('one catch-all over many routes is one finding, on the catch-all', () => {
    const hidden = ['a', 'b', 'c'].map((name) =>
      router(`shop/${name}`, `Host(\`${name}.example.com\`)`),
    );
    const model = modelOf(
      traefikProxy(),
      app,
      hidden,
      router('shop/all', 'PathPrefix(`/`)', { priority: 100 }),
    );
    expect(foundIn(model)).toEqual(['rule-shadowed IngressRoute/shop/all']);
    expect(findingIn(model, 'rule-shadowed').affects).toHaveLength(3);
  });

  test('behind a listener with a more specific hostname', () => {
    const listener = (name, hostname) => ({
      name,
      hostname,
      port: 80,
      protocol: 'HTTP',
      ...FROM_ALL,
    });
    const gateway = edge([listener('any', '*.example.com'), listener('shop', 'shop.example.com')]);
    const parentRefs = [{ name: 'edge', namespace: 'infra', sectionName: 'any' }];
    expect(foundIn(modelOf(gateway, app, route('shop/a', '/', 2020, { parentRefs })))).toEqual([
      'rule-behind-listener HTTPRoute/shop/a',
    ]);
    expect(foundIn(modelOf(gateway, app, route('shop/a', '/')))).toEqual([]);
  });
});

test('equal priorities are a tie only where one request matches both', () => {
  const at = (name, part) => router(`shop/${name}`, `${HOST} && ${part}`, { priority: 10 });
  const base = [traefikProxy(), app, at('a', 'PathPrefix(`/api`)')];
  expect(foundIn(modelOf(...base, at('b', 'PathPrefix(`/web`)')))).toEqual([]);
  const tied = modelOf(...base, at('b', 'Header(`X-Beta`, `1`)'));
  expect(foundIn(tied)).toEqual(['route-tie IngressRoute/shop/b']);
  expect(findingIn(tied, 'route-tie').request).toMatchObject({
    url: 'http://shop.example.com/api',
    headers: { 'X-Beta': '1' },
  });
});

describe('sharing a host', () => {
  test('another namespace takes over a part', () => {
    const model = modelOf(edge(), app, route('shop/site', '/'), route('blog/login', '/login'));
    expect(foundIn(model)).toEqual(['host-takeover HTTPRoute/blog/login']);
    expect(trace(model, findingIn(model, 'host-takeover').request).route).toBe(
      'HTTPRoute/blog/login',
    );
  });

  test('namespaces side by side take nothing from each other', () => {
    expect(
      foundIn(modelOf(edge(), app, route('shop/a', '/cart'), route('blog/b', '/posts'))),
    ).toEqual([]);
  });

  test('two proxies serve different parts', () => {
    const model = modelOf(
      edge(),
      NGINX,
      app,
      route('shop/a', '/'),
      ingress('shop/b', { 'shop.example.com/old': 'app' }),
    );
    expect(foundIn(model)).toEqual(['host-on-several-doors Ingress/shop/b']);
  });

  test('one route on two Gateways is meant for both', () => {
    const listeners = [{ name: 'http', port: 80, protocol: 'HTTP', ...FROM_ALL }];
    const inner = gatewayObject('Gateway', 'infra/inner', { gatewayClassName: 'main', listeners });
    const parentRefs = ['edge', 'inner'].map((name) => ({ name, namespace: 'infra' }));
    expect(
      foundIn(modelOf(edge(), inner, app, route('shop/a', '/', 2020, { parentRefs }))),
    ).toEqual([]);
  });
});

describe('what is normal', () => {
  test('a more specific path under a broader one', () => {
    expect(foundIn(modelOf(edge(), app, route('shop/a', '/'), route('shop/b', '/cart')))).toEqual(
      [],
    );
  });

  test('a canary', () => {
    const paths = { 'shop.example.com/': 'app' };
    const nginx = { canary: 'true', 'canary-weight': '10', 'canary-by-header': 'X-Canary' };
    const canary = ingress('shop/canary', { 'shop.example.com/': 'next' }, { nginx });
    expect(
      foundIn(modelOf(NGINX, app, service('shop/next'), ingress('shop/main', paths), canary)),
    ).toEqual([]);
  });

  const gateway = [
    ...edge([
      { name: 'http', port: 80, protocol: 'HTTP', ...FROM_ALL },
      {
        name: 'https',
        port: 443,
        protocol: 'HTTPS',
        tls: { certificateRefs: [{ name: 'tls' }] },
        ...FROM_ALL,
      },
    ]),
    tlsSecret('infra/tls'),
  ];
  const upgrade = (year, sectionName) =>
    httpRoute(
      'shop/upgrade',
      [{ filters: [{ type: 'RequestRedirect', requestRedirect: { scheme: 'https' } }] }],
      { parentRefs: [{ name: 'edge', namespace: 'infra', sectionName }] },
      since(year),
    );

  test('a redirect to HTTPS beside its route', () => {
    expect(foundIn(modelOf(gateway, app, upgrade(2019, 'http'), route('shop/a', '/')))).toEqual([]);
  });

  test('but not one that loses to its route, or that wins behind TLS too', () => {
    expect(foundIn(modelOf(gateway, app, upgrade(2024, 'http'), route('shop/a', '/')))).toEqual([
      'route-conflict HTTPRoute/shop/upgrade',
    ]);
    expect(foundIn(modelOf(gateway, app, upgrade(2019), route('shop/a', '/')))).toEqual([
      'redirect-loop HTTPRoute/shop/upgrade',
    ]);
  });
});
