import { expect, test } from 'vitest';
import { KINDS } from '@/lib/engine';
import { changesOf, object, service } from '@/lib/testing/scenario';
import { parseSelector, selects } from './selector';
import { Snapshot } from './snapshot';

const middleware = (group) =>
  object(`${group}/v1alpha1`, 'Middleware', 'shop/strip', {
    spec: { stripPrefix: { prefixes: ['/a'] } },
  });
const groupsById = (snapshot) =>
  Object.fromEntries([...snapshot.all()].map(({ id, group }) => [id, group]));

test.each([
  ['traefik.io', 'traefik.containo.us'],
  ['traefik.containo.us', 'traefik.io'],
])(
  'of twins read from %s and %s, the older group carries its name until it is alone',
  (...groups) => {
    const both = Snapshot.of(KINDS, changesOf(groups.map(middleware)));
    expect(groupsById(both)).toEqual({
      'Middleware/shop/strip': 'traefik.io',
      'Middleware.traefik.containo.us/shop/strip': 'traefik.containo.us',
    });
    const without = (group) =>
      both.with([{ type: 'delete', id: 'Middleware/shop/strip', group }], 'next').snapshot;
    expect(groupsById(without('traefik.io'))).toEqual({
      'Middleware/shop/strip': 'traefik.containo.us',
    });
    expect(groupsById(without('traefik.containo.us'))).toEqual({
      'Middleware/shop/strip': 'traefik.io',
    });
  },
);

test('earlier versions stay as they were through thousands of changes', () => {
  const [{ resource }] = changesOf(service('shop/web'));
  const versions = [Snapshot.of(KINDS, [])];
  for (let n = 0; n < 50; n++) {
    const puts = Array.from({ length: 100 }, (_, i) => ({
      type: 'put',
      resource: { ...resource, id: `Service/shop/s${n}-${i}` },
    }));
    versions.push(
      versions[n].with([...puts, { type: 'delete', id: `Service/shop/s${n - 1}-0` }], 'next')
        .snapshot,
    );
  }
  expect([1, 25, 50].map((n) => versions[n].ofKind('Service').length)).toEqual([100, 2476, 4951]);
});

test.each([
  ['tier=web', true],
  ['tier==web, env', true],
  ['tier!=web', false],
  ['env in (prod, staging),!canary', true],
  ['env notin (prod)', false],
  ['constructor', false],
])('the selector %s selects a production web pod: %s', (text, selected) => {
  expect(selects(parseSelector(text), { tier: 'web', env: 'prod' })).toBe(selected);
});
