import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { modelOf, object, service } from '@/lib/testing/scenario';

const USERS = object('v1', 'Secret', 'shop/users', {
  stringData: { auth: 'ann:{SHA}qUqP5cyxm6YcTAhz05Hph5gvu9M=' },
});
const ALLOW = { 'whitelist-source-range': '10.0.0.0/8, 192.0.2.7' };
const DENY = { 'denylist-source-range': '10.9.0.0/16' };
const PASSWORD = { 'auth-type': 'basic', 'auth-secret': 'users' };
const ANY = { ...PASSWORD, satisfy: 'any' };
const ANN = { headers: { Authorization: `Basic ${btoa('ann:test')}` } };
const ACME = '/.well-known/acme-challenge';

function answer(nginx, client, { path = '/', config = {}, ...request } = {}) {
  const web = ingress('shop/web', { [`shop.test${path}`]: 'web' }, { nginx });
  const model = modelOf(NGINX, nginxController([], config), service('shop/web'), USERS, web);
  const { status, outcome } = trace(model, { url: `http://shop.test${path}`, client, ...request });
  return status ?? outcome;
}

test.each([
  [ALLOW, '10.1.2.3', 'forward'],
  [ALLOW, '192.0.2.7', 'forward'],
  [ALLOW, '192.0.2.8', 403],
  [ALLOW, undefined, 'forward'],
  [DENY, '10.9.0.1', 403],
  [DENY, '192.0.2.8', 'forward'],
  [{ ...ALLOW, ...DENY }, '10.9.0.1', 403],
  [{ ...ALLOW, satisfy: 'any' }, '192.0.2.8', 403],
  [{ ...ALLOW, ...PASSWORD }, '10.1.2.3', 401],
  [{ ...ALLOW, ...PASSWORD }, '192.0.2.8', 403, ANN],
  [{ ...ALLOW, ...ANY }, '10.1.2.3', 'forward'],
  [{ ...ALLOW, ...ANY }, '192.0.2.8', 401],
  [{ ...ALLOW, ...ANY }, '192.0.2.8', 'forward', ANN],
  [{ ...ALLOW, ...ANY }, '192.0.2.8', 403, { path: ACME }],
  [{ ...ALLOW, ...DENY, ...ANY }, '10.9.0.1', 401],
  [{ ...ALLOW, ...ANY }, undefined, 401],
  [{ ...ANY, 'whitelist-source-range': '0.0.0.0/0' }, undefined, 'forward'],
  [{ ...DENY, ...ANY }, '192.0.2.8', 401],
  [{ ...ANY, 'auth-url': 'http://sso.test/' }, undefined, 'forward'],
  [{}, '192.0.2.8', 403, { config: ALLOW }],
  [{ 'allowlist-source-range': '192.0.2.0/24' }, '192.0.2.8', 'forward', { config: ALLOW }],
])('%j from %s: %s', (nginx, client, expected, more = {}) => {
  expect(answer(nginx, client, more)).toBe(expected);
});

test('a list is not decided where nginx takes the address from a header', () => {
  const config = { 'use-forwarded-headers': 'true' };
  const headers = { 'X-Forwarded-For': '10.1.2.3' };
  expect(answer(ALLOW, '192.0.2.8', { config, headers })).toBe('forward');
  expect(answer(ALLOW, '192.0.2.8', { headers })).toBe(403);
});
