import { describe, expect, test } from 'vitest';
import { MASK } from '@/lib/base/credentials';
import { block, draftOn, filter, listener, rule, svc, TOWN } from '@/lib/testing/design';
import { httpRoute, modelOf, prefixRule } from '@/lib/testing/scenario';
import { offersFor } from './offers';
import { review } from './review';

const CART = 'HTTPRoute/shop/cart';
const town = modelOf(TOWN);

function published(base = town) {
  const draft = draftOn(base);
  draft.drop(svc('shop/cart'), listener('http'));
  return draft;
}

describe('a Service dropped on a listener', () => {
  test('is served at a host name that the listener takes', () => {
    const draft = published();
    expect(draft.answer('http://cart.example.com/a')).toBe('shop/cart:80 /a');
    expect(draft.problems()).toEqual([]);
  });

  test.each([
    ['shop/stock', 'https', 'GRPCRoute/shop/stock', 9000],
    ['shop/cart', 'tls', 'TLSRoute/shop/cart', 80],
    ['shop/cart', 'tcp', 'TCPRoute/shop/cart', 80],
    ['data/dns', 'udp', 'UDPRoute/data/dns', 53],
  ])('%s on %s makes %s to port %i', (service, name, id, port) => {
    const draft = draftOn(town);
    draft.drop(svc(service), listener(name));
    expect(draft.spec(id).rules[0].backendRefs[0].port).toBe(port);
    expect(draft.problems()).toEqual([]);
  });

  test("replaces no route and takes no route's host", () => {
    const taken = httpRoute('shop/cart', [prefixRule('/', 'login')], {
      hostnames: ['cart.example.com'],
    });
    const draft = published(modelOf(TOWN, taken));
    expect(draft.ids()).toEqual(['HTTPRoute/shop/cart-edge']);
    expect(draft.answer('http://cart.example.com/')).toBe('shop/login:80 /');
    expect(draft.answer('http://cart-2.example.com/')).toBe('shop/cart:80 /');
  });

  test('is refused on a TCP port that a route already has', () => {
    const draft = draftOn(town);
    draft.drop(svc('shop/cart'), listener('tcp'));
    expect(() => draft.drop(svc('shop/login'), listener('tcp'))).toThrow(
      'TCPRoute shop/cart already takes',
    );
  });

  test("leaves somebody else's Gateway alone, and offers the change with its owner named", () => {
    const draft = draftOn(town);
    draft.drop(svc('shop/cart'), listener('own'));
    expect(draft.ids()).toEqual([CART]);
    const [problem] = draft.problems();
    const { title, consent } = problem.fixes.at(-1);
    expect(consent).toBe('The owner of Gateway infra/edge must make this change.');
    draft.act({ ...problem, type: 'remedy', title });
    expect(draft.answer('http://cart.example.com:8080/')).toBe('shop/cart:80 /');
  });

  test('is admitted at once by a Gateway that the draft creates', () => {
    const draft = draftOn(town);
    draft.drop(block('gateway'), { type: 'canvas' });
    draft.drop(svc('shop/cart'), listener('http', 'Gateway/default/gateway'));
    expect(draft.problems()).toEqual([]);
  });
});

test('each target says what it would do with a Service, or why not', () => {
  const targets = [listener('http'), listener('own'), listener('udp')];
  expect(offersFor(draftOn(town).workspace, svc('shop/cart'), targets)).toEqual([
    { verdict: 'accepts', says: 'Publish at cart.example.com with a new HTTPRoute' },
    { verdict: 'caution', says: expect.stringContaining('its owner must agree') },
    { verdict: 'refuses', says: 'Service shop/cart has no UDP port.' },
  ]);
});

test('what was done is told as done', () => {
  const draft = draftOn(town);
  const outcomes = [
    draft.drop(svc('shop/cart'), listener('http')),
    draft.drop(filter('cors'), rule(CART)),
    draft.drop(svc('data/search'), rule(CART)),
  ];
  expect(outcomes.flatMap(({ done }) => done)).toEqual([
    'Drafted HTTPRoute shop/cart at cart.example.com',
    'Added filter: CORS',
    'Gave search 10% of the traffic',
    'Added the ReferenceGrant that it needs',
  ]);
});

describe('a second Service on a rule', () => {
  test('gets a tenth, and a third a tenth of the whole', () => {
    const draft = published();
    draft.drop(svc('shop/cart-v2'), rule(CART));
    draft.drop(svc('shop/login'), rule(CART));
    expect(draft.spec(CART).rules[0].backendRefs.map(({ weight }) => weight)).toEqual([81, 9, 10]);
  });

  test('brings the narrowest grant across namespaces, and takes it along when it goes', () => {
    const draft = published();
    const before = draft.text;
    draft.drop(svc('data/search'), rule(CART));
    expect(draft.spec(draft.ids()[1])).toEqual({
      from: [{ group: 'gateway.networking.k8s.io', kind: 'HTTPRoute', namespace: 'shop' }],
      to: [{ group: '', kind: 'Service', name: 'search' }],
    });
    draft.act({ type: 'remove', object: CART, field: 'spec.rules[0].backendRefs[1]' });
    expect(draft.text).toBe(before);
  });
});

test("a gesture that the API server would refuse is refused with the server's reason", () => {
  const draft = published();
  draft.drop(filter('rewrite'), rule(CART));
  expect(() => draft.drop(filter('redirect'), rule(CART))).toThrow(
    'either redirected or rewritten',
  );
});

test('a moved connection keeps its weight', () => {
  const draft = published();
  draft.drop(svc('shop/cart-v2'), rule(CART));
  draft.drop(
    { type: 'link', object: CART, field: 'spec.rules[0].backendRefs[1]' },
    svc('shop/login'),
  );
  draft.drop({ type: 'link', object: CART, field: 'spec.parentRefs[0]' }, listener('https'));
  expect(draft.answer('https://cart.example.com/')).toBe('shop/cart:80 90% /, shop/login:80 10% /');
  expect(draft.answer('http://cart.example.com/')).toBe('404');
});

test('a route moved to another namespace still reaches its Gateway and Service', () => {
  const draft = published();
  draft.act({ type: 'rename', object: CART, namespace: 'infra', name: 'basket' });
  expect(draft.spec('HTTPRoute/infra/basket').parentRefs).toEqual([
    { name: 'edge', sectionName: 'http' },
  ]);
  expect(draft.answer('http://cart.example.com/')).toBe('shop/cart:80 /');
});

test('new keys go where a person would write them, and comments stay with their lines', () => {
  const draft = published();
  draft.text = draft.text.replace(
    '- backendRefs:',
    '- name: main\n      # The only version.\n      backendRefs:',
  );
  draft.drop(filter('cors'), rule(CART));
  draft.drop(block('match'), rule(CART));
  const keys = draft.text.match(/name: main|matches|filters|# The only version\.\n +backendRefs/g);
  expect(keys.map((key) => key.slice(0, 4))).toEqual(['name', 'matc', 'filt', '# Th']);
});

test('broken YAML is never written over', () => {
  const draft = draftOn(town, 'kind: [HTTPRoute\n');
  expect(() => draft.drop(svc('shop/cart'), listener('http'))).toThrow('Mend the YAML first');
});

test('an opened object shows a mask for a credential, and is evaluated with the real one', () => {
  const headers = [{ name: 'Authorization', value: 'Bearer s3cr3t-t0ken' }];
  const guarded = httpRoute('shop/cart', [prefixRule('/', 'cart', { matches: [{ headers }] })]);
  const draft = draftOn(modelOf(TOWN, guarded));
  draft.act({ type: 'open', object: CART });
  draft.drop(svc('shop/cart-v2'), rule(CART));
  expect(draft.text).toContain(MASK);
  expect(JSON.stringify([draft.text, review(draft.workspace, [])])).not.toContain('s3cr3t');
  expect(
    draft.answer('http://shop.example.com/', { headers: { authorization: headers[0].value } }),
  ).toContain('cart-v2');
});
