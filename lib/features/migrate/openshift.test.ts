import { expect, test } from 'vitest';
import { migrated } from '@/lib/testing/migration';
import { object, service } from '@/lib/testing/scenario';

const withRoute = (spec) =>
  migrated([
    service('shop/web'),
    object('route.openshift.io/v1', 'Route', 'shop/web', {
      spec: { to: { name: 'web' }, ...spec },
    }),
  ]);
const withActions = (actions) => withRoute({ host: 'shop.example.com', httpHeaders: { actions } });
const set = (name, value) => ({ name, action: { type: 'Set', set: { value } } });

test('header actions become header modifiers', () => {
  const result = withActions({
    request: [{ name: 'X-User', action: { type: 'Delete' } }],
    response: [set('X-Share', '100%%')],
  });
  expect(result.spec('HTTPRoute', 'web').rules[0].filters).toMatchObject([
    { requestHeaderModifier: { remove: ['X-User'] } },
    { responseHeaderModifier: { set: [{ name: 'X-Share', value: '100%' }] } },
  ]);
  expect(result.lost).toEqual([]);
});

test('a computed header is lost, and with it the route if a client could forge it', () => {
  expect(withActions({ response: [set('X-From', '%[res.hdr(server)]')] }).losses).toEqual([
    'migration-setting-lost Route/shop/web',
  ]);
  expect(withActions({ request: [set('X-Cert', '%{+Q}[ssl_c_der,base64]')] }).losses).toEqual([
    'migration-guard-lost Route/shop/web',
  ]);
});

test('the host that is made up for a Route without one is reported', () => {
  expect(withRoute({}).lost).toMatchObject([
    { code: 'migration-match-approximate', message: expect.stringContaining('.invalid') },
  ]);
});
