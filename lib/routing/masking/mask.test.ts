import { expect, test } from 'vitest';
import { evaluate } from '@/lib/evaluate';
import { MASK, maskYaml, unmask } from '@/lib/objects/manifests/mask';
import { ingress, NGINX } from '@/lib/testing/ingress';
import {
  changesOf,
  edge,
  httpRoute,
  modelOf,
  service,
  snapshotOf,
  yamlOf,
} from '@/lib/testing/scenario';
import { credentialsIn } from './known-credentials';
import { maskOutput } from './mask';

const keyed = (value, name = 'X-Api-Key', port = 80) =>
  httpRoute('shop/hook', [
    { matches: [{ headers: [{ name, value }] }], backendRefs: [{ name: 'cart', port }] },
  ]);
const SHOP = [...edge(), service('shop/cart'), service('shop/cart-service')];
const shown = (data, ...objects) => maskOutput(data, [modelOf(SHOP, ...objects).snapshot]);

test('a credential is masked in any sentence, also where a URL has escaped it', () => {
  const data = { notes: ['It wants Ab/9+x7Qk2.', 'GET /?x=Ab%2F9%2Bx7Qk2&y=1'], count: 2 };
  expect(shown(data, keyed('Ab/9+x7Qk2'))).toEqual({
    notes: [`It wants ${MASK}.`, `GET /?x=${MASK}&y=1`],
    count: 2,
  });
});

test.each(['cart', 'internal', 'cart-service', 'shop.example.com', 'Service/shop/cart', '8080'])(
  'the common value %s is masked only after its name',
  (value) => {
    const data = {
      id: value,
      headers: { 'x-api-key': value },
      note: `${value}: X-Api-Key is "${value}".`,
    };
    expect(shown(data, keyed(value))).toEqual({
      id: value,
      headers: { 'x-api-key': MASK },
      note: `${value}: X-Api-Key is "${MASK}".`,
    });
  },
);

test('a name that a short credential is part of stays whole', () => {
  const note = 'With X-Api-Key it goes to shop/cart, not to cart-service.';
  expect(shown(note, keyed('cart'))).toBe(note);
});

test.each([
  ['Cookie', 'canary=always; group=beta'],
  ['Authorization', '^Bearer [a-z0-9]+$'],
  ['X-Session', 'always'],
])('%s: %s is no credential', (name, value) => {
  expect(shown(`${name}: ${value}`, keyed(value, name))).toBe(`${name}: ${value}`);
  const text = yamlOf(keyed(value, name));
  expect(maskYaml(text)).toBe(text);
  // A stored draft may have it masked all the same.
  expect(unmask(text.replace(value, MASK), snapshotOf(text))).not.toContain(MASK);
});

test('the credentials are looked for again only when an object that has one changes', () => {
  const model = modelOf(SHOP, keyed('k-81f2c77a'));
  const known = credentialsIn(model.snapshot);
  expect(credentialsIn(model.overlay(changesOf(service('shop/till'))).snapshot)).toBe(known);
  const rotated = model.overlay(changesOf(keyed('k-55e0b19d'))).snapshot;
  expect(maskOutput('k-81f2c77a k-55e0b19d', [rotated])).toBe(`k-81f2c77a ${MASK}`);
});

test('evaluate shows callers what they sent, and masks what the objects add', async () => {
  const nginx = { 'permanent-redirect': 'https://new.example.org/?token=k-55e0b19d' };
  const moved = ingress('shop/old', { 'old.example.com/': 'cart' }, { nginx });
  const { traces } = await evaluate({
    manifests: yamlOf(SHOP, NGINX, moved, keyed('k-81f2c77a')),
    requests: [
      { url: 'http://shop.example.com/?token=mine', headers: { 'X-Api-Key': 'k-81f2c77a' } },
      { url: 'http://old.example.com/' },
      { url: 'http://shop.example.com/' },
    ],
  });
  expect(traces[0].backends[0].request).toMatchObject({
    path: '/?token=mine',
    headers: { 'x-api-key': 'k-81f2c77a' },
  });
  expect(traces[1].location).toBe(`https://new.example.org/?token=${MASK}`);
  expect(JSON.stringify(traces[2])).not.toContain('k-81f2c77a');
});

test('a fix for a route with a credential still mends it', async () => {
  const manifests = yamlOf(SHOP, keyed('k-81f2c77a', 'X-Api-Key', 8080));
  const { findings } = await evaluate({ manifests });
  const overlay = findings.find(({ fix }) => fix).fix.manifests;
  expect(overlay).not.toContain('k-81f2c77a');
  const requests = [{ url: 'http://shop.example.com/', headers: { 'X-Api-Key': 'k-81f2c77a' } }];
  expect((await evaluate({ manifests, overlay, requests })).traces[0].outcome).toBe('forward');
});

test('a credential is masked where a variable after it has been filled in', () => {
  const nginx = { 'rewrite-target': '/in?api_key=k55e0b19d$1' };
  const rewriting = ingress('shop/old', { 'old.example.com/': 'cart' }, { nginx });
  expect(shown('GET /in?api_key=k55e0b19d/a', rewriting)).toBe(`GET /in?api_key=${MASK}/a`);
});

test("a fix's command gets no mask for a value that is also a common credential", () => {
  const command = `kubectl patch -p '[{"value":"X-Api-Key"},{"value":"cart"}]'`;
  expect(shown({ fix: { command } }, keyed('cart')).fix.command).toBe(command);
});
