import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { faultsOf } from '@/lib/testing/faults';
import { ingress, NGINX } from '@/lib/testing/ingress';
import { answerTo, endpoints, modelOf, object, service } from '@/lib/testing/scenario';

const nginx = (...objects) => modelOf(NGINX, service('shop/web'), service('shop/next'), objects);
const web = (annotations, more) =>
  ingress('shop/web', { 'shop.test/': 'web' }, { nginx: annotations, ...more });

test.each([
  [{ 'force-ssl-redirect': 'true' }, '/cart/', '308 https://shop.test/cart'],
  [
    { 'force-ssl-redirect': 'true', 'preserve-trailing-slash': 'true' },
    '/cart/',
    '308 https://shop.test/cart/',
  ],
  [{ 'app-root': '/home' }, '/?from=mail', '302 http://shop.test/home'],
  [
    { 'permanent-redirect': 'https://new.test/', 'permanent-redirect-code': '308' },
    '/x',
    '308 https://new.test/',
  ],
  [
    { 'permanent-redirect': 'https://a.test', 'temporal-redirect': 'https://b.test' },
    '/',
    '302 https://b.test',
  ],
  [{ 'permanent-redirect': 'https://new.test$request_uri' }, '/', '404'],
  [{ 'rewrite-target': '/x?y' }, '/cart', 'shop/web:80 /cart'],
])('with %j, %s gives %s', (annotations, path, answer) => {
  expect(answerTo(nginx(web(annotations)), `shop.test${path}`)).toBe(answer);
});

test('a tls section on any Ingress of a host redirects all of it, except ACME challenges', () => {
  const secured = ingress(
    'shop/acme',
    { 'shop.test/.well-known/acme-challenge/x': 'next' },
    { tls: [{ hosts: ['shop.test'] }] },
  );
  const model = nginx(web({}), secured);
  expect(answerTo(model, 'shop.test/cart')).toBe('308 https://shop.test/cart');
  expect(answerTo(model, 'shop.test/.well-known/acme-challenge/x')).toMatch(/^shop\/next/);
});

test('the www twin is redirected, with the port written out', () => {
  expect(answerTo(nginx(web({ 'from-to-www-redirect': 'true' })), 'www.shop.test/a/')).toBe(
    '308 http://shop.test:80/a',
  );
});

test('a snippet is an assumption on its host', () => {
  const other = ingress(
    'shop/other',
    { 'shop.test/other': 'next' },
    { nginx: { 'server-snippet': 'return 418;' } },
  );
  expect(trace(nginx(web({}), other), { url: 'shop.test' }).assumptions).toContainEqual(
    expect.stringContaining('server-snippet of Ingress shop/other'),
  );
});

describe('basic authentication', () => {
  const guarded = web({ 'auth-type': 'basic', 'auth-secret': 'users' });
  const users = (key) =>
    object('v1', 'Secret', 'shop/users', {
      stringData: { [key]: 'ops:{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=' },
    });
  const as = (login) => ({ headers: { Authorization: `Basic ${btoa(login)}` } });

  test('checks the password and keeps it from the backend', () => {
    const model = nginx(guarded, users('auth'));
    expect([{}, as('ops:wrong')].map((request) => answerTo(model, 'shop.test', request))).toEqual([
      '401',
      '401',
    ]);
    expect(
      trace(model, { url: 'shop.test', ...as('ops:secret') }).backends[0].request.headers,
    ).not.toHaveProperty('authorization');
  });

  test('gives 503 without a usable Secret, or without endpoints', () => {
    expect(answerTo(nginx(guarded), 'shop.test')).toBe('503');
    expect(answerTo(nginx(guarded, users('htpasswd')), 'shop.test')).toBe('503');
    expect(answerTo(nginx(guarded, users('auth'), endpoints('shop/web', [])), 'shop.test')).toBe(
      '503',
    );
  });
});

describe('a canary', () => {
  const settings = {
    canary: 'true',
    'canary-weight': '30',
    'canary-by-header': 'X-Canary',
    'canary-by-cookie': 'beta',
  };
  const canary = (path = 'shop.test/') =>
    ingress('shop/next', { [path]: 'next' }, { nginx: settings });

  test.each([
    [{}, 'shop/web:80 70% /, shop/next:80 30% /'],
    [{ Cookie: 'a=b; beta=always' }, 'shop/next:80 /'],
    [{ Cookie: 'beta=always', 'X-Canary': 'never' }, 'shop/web:80 /'],
  ])('with %j gives %s', (headers, answer) => {
    expect(answerTo(nginx(web({}), canary()), 'shop.test', { headers })).toBe(answer);
  });

  test('acts on every host that uses the main Service', () => {
    const model = nginx(web({}), canary(), ingress('shop/blog', { 'blog.test/': 'web' }));
    expect(answerTo(model, 'blog.test', { headers: { 'X-Canary': 'always' } })).toBe(
      'shop/next:80 /',
    );
  });

  test('is skipped without endpoints, and idle without a main path', () => {
    expect(answerTo(nginx(web({}), canary(), endpoints('shop/next', [])), 'shop.test')).toBe(
      'shop/web:80 /',
    );
    expect(faultsOf(nginx(web({}), canary('shop.test/offers')))).toEqual([
      'canary-unattached Ingress/shop/next',
    ]);
  });
});
