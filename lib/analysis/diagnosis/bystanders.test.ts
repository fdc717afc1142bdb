import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import {
  crowd,
  ON_SHARED_DOORS,
  REDIRECTS_TO_HTTPS,
  SELF_CONTAINED,
  site,
} from '@/lib/testing/busy-cluster';
import { healthyCluster, traefikObject } from '@/lib/testing/healthy-cluster';
import { changesOf, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';

const bystanders = Object.values({ ...SELF_CONTAINED, ...ON_SHARED_DOORS, ...REDIRECTS_TO_HTTPS });
const API = { orders: { path: '/v1/orders' }, refunds: { path: '/v1/refunds', method: 'POST' } };
const busy = modelOf(
  healthyCluster(),
  ...bystanders,
  site('Gateway API', 'api', 'api.example.com', API, true),
);

function firstCause(request, ...more) {
  const model = more.length ? busy.overlay(changesOf(...more)) : busy;
  const [first] = trace(model, typeof request === 'string' ? { url: request } : request).causes;
  return first && `${first.code} ${first.object}`;
}

test.each([
  ['https://api.example.com/v1/refunds', 'condition-not-met HTTPRoute/api/refunds'],
  ['https://api.example.com/v1/order', 'path-near-miss HTTPRoute/api/orders'],
  ['https://api.example.com/', 'no-rule-for-path HTTPRoute/api/orders'],
  ['https://newapp.example.com/', 'no-route-for-host Gateway/infra/edge'],
  ['https://lounge.intranet.test:8444/', 'not-listening Gateway/infra/edge'],
  ['tcp://db.intranet.test:3306', undefined],
])('%s is told as %s', (url, cause) => {
  expect(firstCause(url)).toBe(cause);
});

test("a request to a door's address is not blamed on another door's catch-all", () => {
  const request = { url: 'http://203.0.113.7/robots.txd' };
  expect(firstCause(request)).toBe('path-near-miss Ingress/probe/robots');
});

test("one door's redirect for every host does not draw a request that another door serves", () => {
  const { route } = trace(busy, { url: 'http://unnamed.example.org/robots.txt' });
  expect(route).toBe('Ingress/probe/robots');
});

test('an exposed Service is not the cause of a 404 at a proxy', () => {
  const help = site('ingress-nginx', 'help', 'help.example.org', { pages: { path: '/kb' } });
  const { causes } = trace(busy.overlay(changesOf(help)), { url: 'http://help.example.org/faq' });
  expect(causes.map(({ code, object }) => `${code} ${object}`)).toEqual([
    'no-rule-for-path Ingress/help/pages',
  ]);
});

test('a host without routes is told what the rules for any host take', () => {
  const [first] = trace(busy, { url: 'https://newapp.example.com/' }).causes;
  expect(first.message).toContain('have only prefix /healthz (HTTPRoute probe/alive)');
});

test("a proxy's dashboard is a cause only of a request for it", () => {
  const dashboard = traefikObject('IngressRoute', 'traefik/dashboard', {
    entryPoints: ['admin'],
    routes: [
      {
        kind: 'Rule',
        match: 'PathPrefix(`/dashboard`) || PathPrefix(`/api`)',
        services: [{ name: 'api@internal', kind: 'TraefikService' }],
      },
    ],
  });
  const model = modelOf(
    healthyCluster().map((one) =>
      one.kind === 'Deployment' && one.metadata.name === 'traefik'
        ? JSON.parse(
            JSON.stringify(one).replace(
              '"args":[',
              '"args":["--api","--entryPoints.admin.address=:9000",',
            ),
          )
        : one,
    ),
    dashboard,
  );
  const via = 'Deployment/traefik/traefik';
  const told = (url) => trace(model, { url, via }).causes[0].code;
  expect(told('http://metrics.example.com/api/users')).toBe('no-rule-for-path');
  expect(told('http://newapp.example.org/api/users')).toBe('no-route-for-host');
  expect(told('http://proxy.example.org/dashboard/')).toBe('route-on-other-listener');
});

test('a redirect to the bare domain is not the cause of a request for it', () => {
  const toApex = { type: 'RequestRedirect', requestRedirect: { hostname: 'api.example.com' } };
  const www = httpRoute('api/www', [{ filters: [toApex] }], { hostnames: ['www.api.example.com'] });
  expect(firstCause('https://api.example.com/about', www)).toMatch(/^no-rule-for-path/);
});

test('an exact home page does not hide the method that a rule wants', () => {
  const home = site(
    'Gateway API',
    'api',
    'api.example.com',
    { home: { path: '/', exact: true } },
    true,
  );
  expect(firstCause('https://api.example.com/v1/refunds', home)).toBe(
    'condition-not-met HTTPRoute/api/refunds',
  );
});

test('a request that falls to a catch-all for its method is told so, in a note', () => {
  const all = site('Gateway API', 'api', 'api.example.com', { all: { path: '/' } }, true);
  const model = busy.overlay(changesOf(all));
  const { causes } = trace(model, { url: 'https://api.example.com/v1/refunds' });
  expect(causes.map(({ code, severity }) => `${severity} ${code}`)).toEqual([
    'info condition-not-met',
    'info reaches-application',
  ]);
  const other = trace(model, { url: 'https://api.example.com/v1/orders' });
  expect(other.causes.map(({ code }) => code)).toEqual(['reaches-application']);
});

describe('a similar host', () => {
  const at = (host, path = '/') => site('Gateway API', 'near', host, { all: { path } }, true);

  test.each(['team-b.example.com', 'team-a2.example.com'])('%s is another site', (host) => {
    const own = site('Gateway API', 'own', 'team-a.example.com', { docs: { path: '/docs' } }, true);
    expect(firstCause('https://team-a.example.com/', own, at(host))).toBe(
      'no-rule-for-path HTTPRoute/own/docs',
    );
  });

  test('with a typo is still the cause, beside routes that spell it right', () => {
    expect(firstCause('https://api.example.com/v1/stock', at('aip.example.com', '/v1/stock'))).toBe(
      'host-near-miss HTTPRoute/near/all',
    );
  });

  test.each(['dashbuerd.example.com', 'dashboard.example.net'])(
    'is found for %s among hundreds of others',
    (host) => {
      const dashboard = at('dashboard.example.com').concat(crowd(420));
      const request = { url: `https://${host}/` };
      expect(firstCause(request, dashboard)).toBe('host-near-miss HTTPRoute/near/all');
    },
  );
});

test('a broken route for any host is the cause of what only it would serve', () => {
  const fallback = [
    httpRoute('stranger/fallback', [prefixRule('/', 'fallback')], {
      hostnames: undefined,
      parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'https' }],
    }),
    service('stranger/fallback'),
  ];
  expect(firstCause('https://api.example.com/about', fallback)).toBe(
    'namespace-not-allowed HTTPRoute/stranger/fallback',
  );
  expect(firstCause('https://api.example.com/v1/refunds', fallback)).toBe(
    'condition-not-met HTTPRoute/api/refunds',
  );
});
