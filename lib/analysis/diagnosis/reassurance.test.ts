import { describe, expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { ingress, ingressClass, NGINX, nginxController } from '@/lib/testing/ingress';
import { edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { traefik } from '@/lib/testing/traefik';

const SERVICES = ['shop/cart', 'shop/web', 'ingress/errors'].map((name) => service(name));
const cart = (options = {}) => ingress('shop/cart', { 'shop.example.com/cart': 'cart' }, options);

describe("the controller's default backend", () => {
  const parts = [NGINX, nginxController(['--default-backend-service=ingress/errors']), SERVICES];

  test('does not hide a typo in the path', () =>
    expectDiagnosis([...parts, cart()], {
      url: 'http://shop.example.com/carts',
      cause: 'path-near-miss Ingress/shop/cart',
      severity: 'warning',
      fixed: 'shop/cart:80 /carts',
    }));

  test.each([
    ['http://shop.example.com/imprint', 'no-rule-for-path'],
    ['http://intranet.example.org/', 'no-route-for-host'],
  ])('does not count as serving %s', (url, code) => {
    const { verdict, causes } = trace(modelOf(...parts, cart()), { url });
    expect(verdict).toMatch(/^No rule matches, so .* its default backend\.$/);
    expect(causes.map((one) => one.code)).toEqual([code]);
  });

  test("is no fault where it is an Ingress's own", () => {
    const defaultBackend = { service: { name: 'web', port: { number: 80 } } };
    const model = modelOf(...parts, cart({ defaultBackend }));
    const { causes } = trace(model, { url: 'http://shop.example.com/imprint' });
    expect(causes).toMatchObject([{ code: 'reaches-application', severity: 'info' }]);
    expect(causes[0].message).toMatch(/^No rule matches/);
  });

  test('is not where the fix of a loop may lead', () => {
    const nginx = { 'permanent-redirect': 'http://shop.example.com/home' };
    expectDiagnosis([...parts, ingress('shop/web', { 'shop.example.com/': 'web' }, { nginx })], {
      url: 'http://shop.example.com/',
      cause: 'redirect-loop Ingress/shop/web',
      fixed: 'shop/web:80 /',
      keeps: { 'http://shop.example.com/home': 'shop/web:80 /home' },
    });
  });
});

test('the verdict of a redirect says that it never ends', () => {
  const nginx = { 'permanent-redirect': 'http://shop.example.com/cart' };
  const model = modelOf(NGINX, nginxController(), SERVICES, cart({ nginx }));
  expect(trace(model, { url: 'http://shop.example.com/cart' }).verdict).toMatch(
    /^301 .* But .* a browser gives up/,
  );
});

describe("a guard in another controller's words", () => {
  const TRAEFIK = ingressClass('traefik', 'traefik.io/ingress-controller');
  const parts = [NGINX, nginxController(), TRAEFIK, traefik(), SERVICES];
  const onTraefik = (nginx, annotations = {}) =>
    cart({ ingressClassName: 'traefik', nginx, annotations });
  const codesOf = (...more) => findingsOf(modelOf(...parts, ...more)).map(({ code }) => code);
  const LOGIN = { 'auth-url': 'https://login.example.com/check' };

  test.each([LOGIN, { 'allowlist-source-range': '10.0.0.0/8' }])('is a finding: %j', (nginx) => {
    const found = findingsOf(modelOf(...parts, onTraefik(nginx))).find(
      ({ code }) => code === 'guard-ignored',
    );
    expect(found.fix.title).toBe('Move the Ingress to class nginx');
  });

  test('is none where it is read, or admits everybody', () => {
    expect(codesOf(cart({ nginx: LOGIN }))).not.toContain('guard-ignored');
    expect(codesOf(onTraefik({ 'whitelist-source-range': '0.0.0.0/0' }))).not.toContain(
      'guard-ignored',
    );
  });

  test('is the first cause, and no fix serves the route without it', () => {
    const plain = { 'traefik.ingress.kubernetes.io/router.entrypoints': 'web' };
    const model = modelOf(...parts, onTraefik(LOGIN, plain));
    const { causes } = trace(model, { url: 'https://shop.example.com/cart' });
    expect(causes[0].code).toBe('guard-ignored');
    expect(causes.flatMap(({ fix }) => fix?.title ?? [])).toEqual([
      'Move the Ingress to class nginx',
    ]);
  });
});

test('a final dot is an assumption, except where the proxy is known to drop it', () => {
  const assumed = (url, ...parts) =>
    trace(modelOf(SERVICES, ...parts), { url }).assumptions.some((one) => /final dot/.test(one));
  const gateway = [edge(), httpRoute('shop/cart', [prefixRule('/cart', 'cart')])];
  expect(assumed('http://shop.example.com./cart', ...gateway)).toBe(true);
  expect(assumed('http://shop.example.com/cart', ...gateway)).toBe(false);
  expect(assumed('http://shop.example.com./cart', NGINX, nginxController(), cart())).toBe(false);
});

test('a garbled scheme is refused', () =>
  expect(() => trace(modelOf(edge()), { url: 'ht!tp://shop.example.com/' })).toThrow(
    'The scheme "ht!tp"',
  ));
