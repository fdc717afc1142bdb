import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { edge, httpRoute, modelOf, object, prefixRule, service } from '@/lib/testing/scenario';
import { ingressRoute, traefik } from '@/lib/testing/traefik';

const fixFor = (url, ...parts) => trace(modelOf(...parts), { url }).causes[0].fix;
const cautionsOf = (fix) => (fix.cautions ?? []).filter((one) => !/by hand/.test(one));
const url = 'http://shop.example.com/cart';

describe('a fix that puts another name', () => {
  const fixOfName = (written, present) =>
    fixFor(
      url,
      edge(),
      httpRoute('shop/cart', [prefixRule('/', written)]),
      service(`shop/${present}`),
    );

  test.each([
    ['store', 'store-admin'],
    ['ledger', 'ledger-dev'],
    ['store', 'store2'],
    ['store-a', 'store-b'],
  ])('calls it a guess: %s, %s', (written, present) =>
    expect(cautionsOf(fixOfName(written, present))).toEqual([
      expect.stringContaining(`${present} is a guess`),
    ]),
  );

  test.each([
    ['stroe', 'store'],
    ['checkot', 'checkout'],
    ['storeapi', 'store-api'],
  ])('does not for a slip: %s, %s', (written, present) =>
    expect(cautionsOf(fixOfName(written, present))).toEqual([]),
  );

  test('says that a public class may publish an internal route', () => {
    const route = ingress(
      'shop/cart',
      { 'shop.example.com/': 'cart' },
      { ingressClassName: 'nginx-internal' },
    );
    expect(cautionsOf(fixFor(url, NGINX, nginxController(), service('shop/cart'), route))).toEqual([
      expect.stringContaining('may publish what was to stay inside'),
    ]);
  });
});

describe('a fix that admits a namespace', () => {
  const namespaces = { from: 'Selector', selector: { matchLabels: { edge: 'yes' } } };
  const parts = [
    edge([{ name: 'http', port: 80, protocol: 'HTTP', allowedRoutes: { namespaces } }]),
    object('v1', 'Namespace', 'shop'),
    service('shop/cart'),
    httpRoute('shop/cart', [prefixRule('/cart', 'cart')]),
  ];

  test('names the other routes that it publishes', () => {
    const debug = httpRoute('shop/debug', [prefixRule('/', 'cart')], {
      hostnames: ['debug.example.com'],
    });
    expect(cautionsOf(fixFor(url, ...parts, debug))).toEqual([
      expect.stringMatching(
        /^It also publishes requests of HTTPRoute shop\/debug.*debug\.example\.com/,
      ),
    ]);
  });

  test('has no caution where there are none', () =>
    expect(cautionsOf(fixFor(url, ...parts))).toEqual([]));
});

test("a fix that brings an open route from the operators' port says so", () => {
  const fix = fixFor(
    url,
    traefik(['--entryPoints.ops.address=:9000']),
    service('shop/cart'),
    ingressRoute({}, { entryPoints: ['ops'] }),
  );
  expect(cautionsOf(fix)).toEqual([expect.stringContaining('served only on ops today')]);
});
