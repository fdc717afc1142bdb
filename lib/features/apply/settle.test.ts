import { expect, test } from 'vitest';
import { settle } from './settle';

const route = (host, metadata = {}) => ({ metadata: { name: 'a', ...metadata }, spec: { host } });
const update = { action: 'update', before: route('old'), expected: route('new') };
const create = { action: 'create', expected: route('new') };
const deletion = { action: 'delete', before: route('old') };
const labelling = { ...update, expected: route('old', { labels: { a: 'b' } }) };

test.each([
  ['written', update, route('new', { resourceVersion: '7' })],
  ['failed', update, route('old')],
  ['unknown', update, route('theirs')],
  ['unknown', update, undefined],
  ['written', create, route('new', { finalizers: ['a.test/b'] })],
  ['failed', create, undefined],
  ['written', deletion, undefined],
  ['written', deletion, route('old', { deletionTimestamp: '2026-01-01T00:00:00Z' })],
  ['failed', deletion, route('old')],
  ['written', labelling, labelling.expected],
  ['failed', labelling, route('old')],
])('it is %s after %j, where the cluster has %j', (state, write, now) => {
  expect(settle(write, now).state).toBe(state);
});
