import { expect, test } from 'vitest';
import { traefikObject, traefikProxy } from '@/lib/testing/healthy-cluster';
import { modelOf, service } from '@/lib/testing/scenario';
import { inspect } from './inspection';
import { apart } from './notes';

function panelOf(route, annotations = {}) {
  const one = traefikObject('IngressRoute', 'shop/dash', {
    entryPoints: ['web'],
    routes: [{ kind: 'Rule', match: 'Host(`dash.test`)', ...route }],
  });
  const model = modelOf(traefikProxy('--api.dashboard=true'), service('shop/cart'), {
    ...one,
    metadata: { ...one.metadata, annotations },
  });
  return inspect(model, 'IngressRoute/shop/dash');
}

test('a note is not counted as a problem once the problem is silenced', () => {
  const services = [{ kind: 'TraefikService', name: 'api@internal' }];
  const silence = { 'routescope.dev/ignore': 'proxy-dashboard-open' };
  const codesOf = (annotations) =>
    Object.values(apart(panelOf({ services }, annotations).faults)).map(({ items, total }) => [
      total,
      ...items.map(({ code }) => code),
    ]);
  const note = [1, 'no-such-dashboard-path'];
  expect(codesOf({})).toEqual([[1, 'proxy-dashboard-open'], note]);
  expect(codesOf(silence)).toEqual([[0], note]);
});

test('a dropped rule still names the listener that it is meant for', () => {
  const services = [{ name: 'cart', port: 80 }];
  const doorOf = (route) => panelOf(route).rules.items[0].doors[0];
  expect(doorOf({ services, middlewares: [{ name: 'gone' }] })).toMatchObject({
    listeners: [],
    idle: ['web'],
  });
  expect(doorOf({ services })).toMatchObject({ listeners: ['web'], idle: undefined });
});
