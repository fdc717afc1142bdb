import { describe, expect, test } from 'vitest';
import { evaluate } from '@/lib/evaluate';
import { faultsIn } from '@/lib/model/fragment';
import {
  answerTo,
  changesOf,
  edge,
  endpoints,
  gatewayObject,
  httpRoute,
  modelOf,
  prefixRule,
  service,
  yamlOf,
} from '@/lib/testing/scenario';
import { fixFor } from './fix';

const URL = 'http://shop.example.com/cart';
const CLOSED = [{ name: 'http', port: 80, protocol: 'HTTP' }];

function fixOfFirstFault(model, id, request = undefined) {
  return fixFor(model, faultsIn(model.fragmentOf(id))[0], request);
}

const after = (model, fix) => model.overlay(changesOf(fix.manifests));

describe.each([undefined, { url: URL }])('with the request %j', (request) => {
  test('a fix edits one line, and keeps the comments', () => {
    const model = modelOf(
      edge(),
      service('shop/cart'),
      `
      apiVersion: gateway.networking.k8s.io/v1
      kind: HTTPRoute
      metadata: { name: cart, namespace: shop }
      spec:
        parentRefs: [{ name: edge, namespace: infra }]
        rules:
          - backendRefs:
              - name: cart # the new one
                port: 8080
      `,
    );
    const fix = fixOfFirstFault(model, 'HTTPRoute/shop/cart', request);
    expect(fix.title).toBe('Use port 80');
    expect(fix.manifests).toContain('# the new one');
    expect(fix.diff.match(/^[+-] .*/gm)).toEqual(['-          port: 8080', '+          port: 80']);
    expect(fix.ownership).toBeUndefined();
    expect(answerTo(after(model, fix), URL)).toBe('shop/cart:80 /cart');
  });

  test('a fix goes on to the faults that it uncovers, and names the other owner', () => {
    const backendRefs = [{ name: 'cart', port: 8080 }];
    const model = modelOf(
      edge(CLOSED),
      service('shop/cart'),
      httpRoute('shop/cart', [{ backendRefs }], { parentRefs: [{ name: 'edge' }] }),
    );
    const fix = fixOfFirstFault(model, 'HTTPRoute/shop/cart', request);
    expect(answerTo(after(model, fix), URL)).toBe('shop/cart:80 /cart');
    expect(fix.manifests).not.toContain('from: All');
    expect(fix.ownership).toContain('Gateway infra/edge is outside namespace shop');
  });
});

test('a fix says which fault no edit repairs', () => {
  const model = modelOf(
    edge(CLOSED),
    service('shop/cart'),
    endpoints('shop/cart', [false]),
    httpRoute('shop/cart', [prefixRule('/cart', 'cart')]),
  );
  expect(fixOfFirstFault(model, 'HTTPRoute/shop/cart').remains).toContain('no ready endpoint');
});

test("no fix lets a route take another namespace's requests", () => {
  const since = (year) => ({ creationTimestamp: `${year}-01-01T00:00:00Z` });
  const model = modelOf(
    edge(CLOSED),
    service('shop/cart'),
    service('infra/cart'),
    httpRoute('shop/cart', [prefixRule('/cart', 'cart')], {}, since(2020)),
    httpRoute('infra/cart', [prefixRule('/cart', 'cart')], {}, since(2024)),
  );
  expect(fixOfFirstFault(model, 'HTTPRoute/shop/cart')).toBeUndefined();
});

test.each([
  [
    'a field',
    { matches: [{ path: { value: '/cart' } }], backendRef: [{ name: 'cart', port: 80 }] },
  ],
  ['a value', prefixRule('/', 'cart', { matches: [{ path: { type: 'pathPrefix', value: '/' } }] })],
  ['no port', { backendRefs: [{ name: 'cart' }] }],
  ['a quoted number', { backendRefs: [{ name: 'cart', port: '80' }] }],
  ['a list without its dash', { backendRefs: { name: 'cart', port: 80 } }],
  ['a path without its slash', prefixRule('cart', 'cart')],
  ['an indentation', { backendRefs: [{ name: 'cart' }], port: 80 }],
])('a refused object is mended: %s', (_, rule) => {
  const model = modelOf(edge(), service('shop/cart'), httpRoute('shop/cart', [rule]));
  const fix = fixOfFirstFault(model, 'HTTPRoute/shop/cart');
  expect(answerTo(after(model, fix), URL)).toBe('shop/cart:80 /cart');
});

test('a grant is a new object, for the one Service', () => {
  const model = modelOf(
    edge(),
    service('stock/cart'),
    gatewayObject('HTTPRoute', 'shop/cart', {
      parentRefs: [{ name: 'edge', namespace: 'infra' }],
      rules: [{ backendRefs: [{ name: 'cart', namespace: 'stock', port: 80 }] }],
    }),
  );
  const { diff, ownership } = fixOfFirstFault(model, 'HTTPRoute/shop/cart');
  expect(diff).toMatch(/^--- \/dev\/null\n\+\+\+ ReferenceGrant\/stock\/.*\n@@ -0,0 \+1,/);
  expect(diff).toMatch(/kind: Service\n\+ +name: cart/);
  expect(ownership).toContain('the owner of namespace stock');
});

test('a fix shows no credential, and works all the same', async () => {
  const headers = [{ name: 'Authorization', value: 'Bearer s3cr3t-t0ken' }];
  const rule = { matches: [{ headers }], backendRefs: [{ name: 'cart', port: 8080 }] };
  const manifests = yamlOf(edge(), service('shop/cart'), httpRoute('shop/cart', [rule]));
  const requests = [{ url: URL, headers: { Authorization: headers[0].value } }];
  const { fix } = (await evaluate({ manifests, requests })).traces[0].causes[0];
  expect(JSON.stringify(fix)).not.toContain('s3cr3t');
  const { traces } = await evaluate({ manifests, requests, overlay: fix.manifests });
  expect(traces[0].outcome).toBe('forward');
});
