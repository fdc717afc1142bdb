import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import {
  answerTo,
  edge,
  gatewayObject,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const services = ['a', 'b'].map((name) => service(`shop/${name}`));
const rule = (match, name) => ({ matches: [match], backendRefs: [{ name, port: 80 }] });
const path = (type, value) => ({ path: { type, value } });
const header = { headers: [{ name: 'X-Env', value: 'beta' }] };
const request = { url: 'http://shop.example.com/api/items?v=2', headers: { 'x-env': 'beta' } };

const whyTheOtherLost = (model) =>
  trace(model, request).steps.find(({ hop }) => hop === 'rules').rules[1].reason;

test.each([
  [
    'an exact path',
    path('Exact', '/api/items'),
    { ...path('PathPrefix', '/api/items'), ...header },
  ],
  ['a longer path', path('PathPrefix', '/api'), { ...path('PathPrefix', '/'), method: 'GET' }],
  ['naming a method', { method: 'GET' }, header],
  ['more header matches', header, { queryParams: [{ name: 'v', value: '2' }] }],
  ['more query matches', { queryParams: [{ name: 'v', value: '2' }] }, {}],
])('a rule wins by %s', (criterion, winner, loser) => {
  const model = modelOf(
    edge(),
    services,
    httpRoute('shop/a', [rule(loser, 'a')]),
    httpRoute('shop/b', [rule(winner, 'b')]),
  );
  expect(trace(model, request).route).toBe('HTTPRoute/shop/b');
  expect(whyTheOtherLost(model)).toContain(`wins by ${criterion}`);
});

test('an exact hostname beats a longer path under a wildcard, which still takes the rest', () => {
  const wild = httpRoute('shop/a', [prefixRule('/api/items', 'a'), prefixRule('/other', 'a')], {
    hostnames: ['*.example.com'],
  });
  const model = modelOf(edge(), services, wild, httpRoute('shop/b', [prefixRule('/api', 'b')]));
  expect(trace(model, request).route).toBe('HTTPRoute/shop/b');
  expect(answerTo(model, 'http://shop.example.com/other')).toBe('shop/a:80 /other');
});

test('a tie goes to the older route, then to the first by name', () => {
  const route = (name, creationTimestamp) =>
    httpRoute(`shop/${name}`, [prefixRule('/', name)], {}, { creationTimestamp });
  const aged = modelOf(
    edge(),
    services,
    route('a', '2025-01-01T00:00:00Z'),
    route('b', '2024-01-01T00:00:00Z'),
  );
  expect(whyTheOtherLost(aged)).toBe(
    'It matches too, but HTTPRoute shop/b wins by being the older route.',
  );
  expect(trace(modelOf(edge(), services, route('b'), route('a')), request).route).toBe(
    'HTTPRoute/shop/a',
  );
});

test.each([
  ['io.cilium/gateway-controller', '/api/.*', 'b'],
  ['io.cilium/gateway-controller', '/api', 'a'],
  ['istio.io/gateway-controller', '/api/.*', 'a'],
  ['gateway.nginx.org/nginx-gateway-controller', '/api', 'b'],
])('under %s, the regex %s beside a prefix / gives %s', (controller, regex, winner) => {
  const route = httpRoute('shop/web', [
    prefixRule('/', 'a'),
    rule(path('RegularExpression', regex), 'b'),
  ]);
  expect(
    answerTo(
      modelOf(edge(undefined, controller), services, route),
      'http://shop.example.com/api/x',
    ),
  ).toBe(`shop/${winner}:80 /api/x`);
});

test('a gRPC rule for a service beats one for a method of any service', () => {
  const rules = [
    rule({ method: { method: 'Get' } }, 'a'),
    rule({ method: { service: 'shop.Cart' } }, 'b'),
  ];
  const model = modelOf(
    edge(),
    services,
    gatewayObject('GRPCRoute', 'shop/rpc', {
      parentRefs: [{ name: 'edge', namespace: 'infra' }],
      rules,
    }),
  );
  expect(answerTo(model, 'grpc://rpc.example.com/shop.Cart/Get')).toBe('shop/b:80 /shop.Cart/Get');
  expect(answerTo(model, 'grpc://rpc.example.com/shop.Items/Get')).toBe(
    'shop/a:80 /shop.Items/Get',
  );
});
