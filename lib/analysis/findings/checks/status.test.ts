import { expect, test } from 'vitest';
import { compile, KINDS } from '@/lib/engine';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { findingIn, foundIn } from '@/lib/testing/findings';
import {
  changesOf,
  edge,
  endpoints,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const live = (...objects) =>
  compile(
    Snapshot.of(KINDS, changesOf(service('shop/app'), endpoints('shop/app'), ...objects), {
      live: true,
      unreadable: [],
    }),
  );

const accepted = (more = {}) => [
  {
    type: 'Accepted',
    status: 'True',
    reason: 'Accepted',
    message: '',
    observedGeneration: 2,
    lastTransitionTime: '2026-01-01T00:00:00Z',
    ...more,
  },
];
const running = edge().map((one) => ({ ...one, status: { conditions: accepted() } }));

function route(name, conditions = undefined) {
  const parents = [
    {
      parentRef: { name: 'edge', namespace: 'infra' },
      controllerName: 'example.com/c',
      conditions,
    },
  ];
  const written = httpRoute(`shop/${name}`, [prefixRule(`/${name}`, 'app')], {}, { generation: 2 });
  return { ...written, status: conditions && { parents } };
}

test('a status that agrees is no finding', () => {
  expect(foundIn(live(running, route('a', accepted())))).toEqual([]);
});

test('a controller that refuses what looks right is quoted', () => {
  const refused = accepted({
    status: 'False',
    reason: 'UnsupportedValue',
    message: 'No timeouts here.',
  });
  const model = live(running, route('a', refused));
  expect(findingIn(model, 'status-disagrees').message).toContain(
    'UnsupportedValue: No timeouts here',
  );
  expect(foundIn(model.overlay(changesOf(edge()[1])))).toEqual([]);
});

test('a stale status is not compared', () => {
  const old = accepted({ status: 'False', observedGeneration: 1 });
  expect(foundIn(live(running, route('a', old)))).toEqual(['status-stale HTTPRoute/shop/a']);
});

test('an absent status counts only in a live cluster', () => {
  expect(foundIn(live(running, route('a')))).toEqual(['status-absent HTTPRoute/shop/a']);
  expect(foundIn(modelOf(running, service('shop/app'), route('a')))).toEqual([]);
});

test('a controller that is down is one finding', () => {
  const model = live(edge(), route('a'), route('b'));
  expect(foundIn(model)).toEqual(['status-absent GatewayClass/main']);
  expect(findingIn(model, 'status-absent').affects).toEqual([
    'Gateway/infra/edge',
    'HTTPRoute/shop/a',
    'HTTPRoute/shop/b',
  ]);
});
