import { describe, expect, test } from 'vitest';
import { draftOn, listener, TOWN, traefik } from '@/lib/testing/design';
import { NGINX } from '@/lib/testing/ingress';
import { edge, httpRoute, modelOf, object, prefixRule, service } from '@/lib/testing/scenario';
import { sampleRequests } from '../samples';

function started(starter, base = modelOf(TOWN), on = listener('https')) {
  const draft = draftOn(base);
  draft.start(starter, {
    service: 'Service/shop/cart',
    second: 'Service/shop/cart-v2',
    listener: on.id,
  });
  return draft;
}

const USERS = object('v1', 'Secret', 'shop/cart-users', { stringData: { auth: 'ada:{SHA}x' } });
const SITE = 'https://cart.example.com';
const CANARY = { headers: { 'x-canary': 'true' } };

test.each([
  ['expose', `${SITE}/a`, {}, 'shop/cart:80 /a'],
  ['canary', `${SITE}/`, {}, 'shop/cart:80 90% /, shop/cart-v2:80 10% /'],
  ['header', `${SITE}/`, {}, 'shop/cart:80 /'],
  ['header', `${SITE}/`, CANARY, 'shop/cart-v2:80 /'],
  ['https', 'http://cart.example.com/a', {}, `301 ${SITE}/a`],
  ['strip', `${SITE}/api/items`, {}, 'shop/cart:80 /items'],
  ['protect', `${SITE}/admin/x`, {}, 'shop/cart-v2:80 /admin/x'],
  ['passthrough', `${SITE}:9443/`, {}, 'shop/cart:80 /'],
])('on a Gateway, starter %s sends %s %j to %s', (starter, url, request, answer) => {
  const draft = started(starter, starter === 'passthrough' ? withBothPortsTaken() : undefined);
  expect(draft.answer(url, request)).toBe(answer);
  expect(draft.problems().filter(({ object }) => !object.startsWith('Gateway/'))).toEqual([]);
});

describe('"Canary" for a Service that is published', () => {
  const rules = [
    prefixRule('/cart', 'cart'),
    prefixRule('/login', 'login'),
    prefixRule('/buy', 'cart'),
  ];
  const base = modelOf(TOWN, httpRoute('shop/site', rules));
  const choices = {
    service: 'Service/shop/cart',
    second: 'Service/shop/cart-v2',
    listener: listener('https').id,
  };

  test('splits each of its rules, and no other', () => {
    const draft = started('canary', base);
    expect(draft.ids()).toEqual(['HTTPRoute/shop/site']);
    expect(
      ['cart', 'login', 'buy'].map((path) => draft.answer(`https://shop.example.com/${path}`)),
    ).toEqual([
      'shop/cart:80 90% /cart, shop/cart-v2:80 10% /cart',
      'shop/login:80 /login',
      'shop/cart:80 90% /buy, shop/cart-v2:80 10% /buy',
    ]);
    expect(() => draft.start('canary', choices)).toThrow('already sends to cart-v2');
  });

  test('makes a new route for another host', () => {
    const draft = draftOn(base);
    draft.start('canary', { ...choices, hostname: 'new.example.com' });
    expect(draft.ids()).toEqual(['HTTPRoute/shop/cart']);
  });
});

function withBothPortsTaken() {
  const [, https] = TOWN[1].spec.listeners;
  return modelOf(TOWN, edge([https, { name: 'admin', port: 8443, protocol: 'HTTP' }]));
}

test('"HTTP to HTTPS" adds the plain listener where the Gateway has none', () => {
  expect(started('https', withBothPortsTaken()).answer('http://cart.example.com/')).toBe(
    `301 ${SITE}/`,
  );
});

test('"HTTP to HTTPS" adds no redirect where the Gateway has one for all hosts', () => {
  const forAll = object('gateway.networking.k8s.io/v1', 'HTTPRoute', 'infra/to-https', {
    spec: {
      parentRefs: [{ name: 'edge', sectionName: 'http' }],
      rules: [{ filters: [{ type: 'RequestRedirect', requestRedirect: { scheme: 'https' } }] }],
    },
  });
  const draft = draftOn(modelOf(TOWN, forAll));
  const { comparisons } = draft.start('https', {
    service: 'Service/shop/cart',
    listener: listener('https').id,
  });
  expect(comparisons[0].answers.map(({ status }) => status)).toEqual([302, 302]);
  expect(draft.ids()).toEqual(['HTTPRoute/shop/cart']);
  expect(draft.answer('http://cart.example.com/')).toBe(`302 ${SITE}/`);
});

test('each rule of "Header routing" has a request to try, which it takes', () => {
  const draft = started('header');
  const answers = sampleRequests(draft.workspace).map(({ url, ...rest }) =>
    draft.answer(url, rest),
  );
  expect(answers).toEqual(['shop/cart:80 /', 'shop/cart-v2:80 /']);
});

test('"Protect a path" asks for a password where Traefik runs the Gateway', () => {
  const base = modelOf(TOWN, USERS, edge(TOWN[1].spec.listeners, 'traefik.io/gateway-controller'));
  const draft = started('protect', base);
  expect(draft.spec('Middleware/shop/cart-basic-auth')).toEqual({
    basicAuth: { secret: 'cart-users' },
  });
  expect(
    draft.spec('HTTPRoute/shop/cart').rules.map(({ filters }) => filters?.[0].extensionRef.name),
  ).toEqual([undefined, 'cart-basic-auth']);
});

const CARTS = [service('shop/cart'), service('shop/cart-v2')];

describe.each(['v3.7.1', 'v2.11.2'])('on Traefik %s', (version) => {
  const base = modelOf(traefik(version), CARTS);
  const secure = base.listeners().find(({ name }) => name === 'websecure');

  test.each([
    ['expose', `${SITE}/a`, {}, 'shop/cart:80 /a'],
    ['canary', `${SITE}/`, {}, 'shop/cart:80 90% /, shop/cart-v2:80 10% /'],
    ['header', `${SITE}/`, CANARY, 'shop/cart-v2:80 /'],
    ['https', 'http://cart.example.com/a', {}, `301 ${SITE}/a`],
    ['strip', `${SITE}/api/items`, {}, 'shop/cart:80 /items'],
  ])('starter %s sends %s %j to %s', (starter, url, request, answer) => {
    const draft = started(starter, base, secure);
    expect(draft.answer(url, request)).toBe(answer);
    expect(draft.problems().filter(({ severity }) => severity === 'error')).toEqual([]);
  });
});

test.each([
  ['Traefik', [traefik()], 'websecure'],
  ['ingress-nginx', [NGINX], 'https'],
])('"Protect a path" on %s asks for a password there, and nowhere else', (_name, proxy, name) => {
  const base = modelOf(...proxy, CARTS, USERS);
  const draft = started(
    'protect',
    base,
    base.listeners().find((each) => each.name === name),
  );
  expect([draft.answer(`${SITE}/admin`), draft.answer(`${SITE}/`)]).toEqual([
    '401',
    'shop/cart:80 /',
  ]);
});
