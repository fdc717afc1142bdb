import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { conditionOf, faultsOf } from '@/lib/testing/faults';
import {
  answerTo,
  edge,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const http = (more) => ({ name: 'http', port: 80, protocol: 'HTTP', ...more });
const cart = (spec) => [
  httpRoute('shop/cart', [prefixRule('/', 'cart')], spec),
  service('shop/cart'),
];
const parent = (more) => ({ parentRefs: [{ name: 'edge', namespace: 'infra', ...more }] });
const PUBLIC = {
  allowedRoutes: {
    namespaces: { from: 'Selector', selector: { matchLabels: { tier: 'public' } } },
  },
};
const URL = 'http://shop.example.com/';

describe('a route is refused, and stays in the model with the reason,', () => {
  test.each([
    [
      'by a listener that admits its own namespace',
      http(),
      {},
      'NotAllowedByListeners',
      'namespace-not-allowed',
    ],
    ['by a selector', http(PUBLIC), {}, 'NotAllowedByListeners', 'namespace-not-allowed'],
    [
      'by kind',
      http({ allowedRoutes: { namespaces: { from: 'All' }, kinds: [{ kind: 'GRPCRoute' }] } }),
      {},
      'NotAllowedByListeners',
      'route-kind-not-allowed',
    ],
    [
      'by hostname',
      http({ ...FROM_ALL, hostname: '*.shop.example.com' }),
      {},
      'NoMatchingListenerHostname',
      'hostname-mismatch',
    ],
    [
      'for a wrong sectionName',
      http(FROM_ALL),
      parent({ sectionName: 'web' }),
      'NoMatchingParent',
      'listener-not-found',
    ],
    [
      'for a wrong port',
      http(FROM_ALL),
      parent({ port: 81 }),
      'NoMatchingParent',
      'listener-not-found',
    ],
    [
      'for a parentRef without its namespace',
      http(FROM_ALL),
      parent({ namespace: undefined }),
      'NoMatchingParent',
      'parent-not-found',
    ],
  ])('%s', (_, listener, spec, reason, code) => {
    const model = modelOf(edge([listener]), cart(spec));
    expect(answerTo(model, URL)).toBe('404');
    expect(conditionOf(model, 'HTTPRoute/shop/cart', 'Accepted')).toBe(`False ${reason}`);
    expect(model.rulesForHost('shop.example.com').map((rule) => rule.fault.code)).toEqual([code]);
  });
});

test('a namespace with the label is admitted', () => {
  const namespace = object('v1', 'Namespace', 'shop', { metadata: { labels: { tier: 'public' } } });
  expect(answerTo(modelOf(edge([http(PUBLIC)]), cart(), namespace), URL)).toBe('shop/cart:80 /');
});

test('a wildcard route serves only what its listener takes', () => {
  const model = modelOf(
    edge([http({ ...FROM_ALL, hostname: 'a.example.com' })]),
    cart({ hostnames: ['*.example.com'] }),
  );
  expect(answerTo(model, 'http://a.example.com/')).toBe('shop/cart:80 /');
  expect(answerTo(model, 'http://b.example.com/')).toBe('404');
});

test('a more specific listener hides the routes of a broader one', () => {
  const listeners = [
    http(FROM_ALL),
    http({ ...FROM_ALL, name: 'shop', hostname: 'shop.example.com' }),
  ];
  const model = modelOf(
    edge(listeners),
    cart({ ...parent({ sectionName: 'http' }), hostnames: ['*.example.com'] }),
  );
  expect(answerTo(model, 'http://blog.example.com/')).toBe('shop/cart:80 /');
  expect(answerTo(model, URL)).toBe('404');
});

test('a hostname that another parent serves is no fault', () => {
  const other = gatewayObject('Gateway', 'infra/other', {
    gatewayClassName: 'main',
    listeners: [http({ ...FROM_ALL, hostname: 'b.example.com' })],
  });
  const parentRefs = ['edge', 'other'].map((name) => ({ name, namespace: 'infra' }));
  const route = cart({ parentRefs, hostnames: ['a.example.com', 'b.example.com'] });
  expect(
    faultsOf(modelOf(edge([http({ ...FROM_ALL, hostname: 'a.example.com' })]), other, route)),
  ).toEqual([]);
});

test("one application's files route under the parent that they name, as an assumption", () => {
  const model = modelOf(httpRoute('shop/cart', [prefixRule('/cart', 'cart')]));
  expect(faultsOf(model)).toEqual([]);
  expect(conditionOf(model, 'HTTPRoute/shop/cart', 'Accepted')).toBe('Unknown Pending');
  expect(trace(model, { url: `${URL}cart` })).toMatchObject({
    outcome: 'forward',
    door: 'Gateway/infra/edge',
  });
  expect(answerTo(model, `${URL}other`)).toBe('unknown');
});

describe('ListenerSets', () => {
  const gateway = (allowedListeners) => [
    edge()[0],
    gatewayObject('Gateway', 'infra/edge', {
      gatewayClassName: 'main',
      allowedListeners,
      listeners: [http({ hostname: 'www.example.com' })],
    }),
  ];
  const set = (name, listeners) =>
    gatewayObject('ListenerSet', `shop/${name}`, {
      parentRef: { name: 'edge', namespace: 'infra' },
      listeners,
    });
  const own = http({ hostname: 'shop.example.com' });
  const route = cart({ parentRefs: [{ kind: 'ListenerSet', name: 'a' }] });
  const ALL = { namespaces: { from: 'All' } };

  test('add listeners only where the Gateway allows it', () => {
    expect(answerTo(modelOf(gateway(ALL), set('a', [own]), route), URL)).toBe('shop/cart:80 /');
    const refused = modelOf(gateway(), set('a', [own]), route);
    expect(answerTo(refused, URL)).toBe('404');
    expect(conditionOf(refused, 'ListenerSet/shop/a', 'Accepted')).toBe('False NotAllowed');
  });

  test('lose a conflict to the Gateway and to earlier sets, listener by listener', () => {
    const tcp = { name: 'tcp', port: 80, protocol: 'TCP' };
    const model = modelOf(gateway(ALL), set('a', [own, tcp]), set('b', [own]), route);
    expect(conditionOf(model, 'ListenerSet/shop/a', 'Conflicted', 'tcp')).toBe(
      'True ProtocolConflict',
    );
    expect(conditionOf(model, 'ListenerSet/shop/a', 'Programmed', 'http')).toBe('True Programmed');
    expect(conditionOf(model, 'ListenerSet/shop/b', 'Accepted', 'http')).toBe(
      'False HostnameConflict',
    );
    expect(conditionOf(model, 'ListenerSet/shop/b', 'Accepted')).toBe('False ListenersNotValid');
    expect(answerTo(model, URL)).toBe('shop/cart:80 /');
  });
});
