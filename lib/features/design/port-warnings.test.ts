import { expect, test } from 'vitest';
import { foreignProtocol } from '@/lib/editing/design/protocols';
import { draftOn, listener, rule, svc, TOWN } from '@/lib/testing/design';
import { modelOf, service } from '@/lib/testing/scenario';
import { offersFor } from './offers';

const DB = svc('shop/db');
const DOUBT = expect.stringContaining('Port 5432 of shop/db looks like PostgreSQL, not HTTP.');
const town = modelOf(TOWN, service('shop/db', { ports: [{ port: 5432 }] }));

test.each([
  [{ port: 3306 }, 'MySQL'],
  [{ port: 7000, name: 'tcp-redis' }, 'Redis'],
  [{ port: 7000, appProtocol: 'mongodb' }, 'MongoDB'],
  [{ port: 5432, appProtocol: 'http' }, undefined],
  [{ port: 9121, name: 'redis-metrics' }, undefined],
  [{ port: 80, name: 'kafka' }, undefined],
  [{ port: 3000 }, undefined],
])('%j speaks %s', (port, protocol) => {
  expect(foreignProtocol(port)).toBe(protocol);
});

test("a database's port on an HTTP listener gets a caution before and after the drop", () => {
  const draft = draftOn(town);
  expect(offersFor(draft.workspace, DB, [listener('https'), listener('tcp')])).toMatchObject([
    { verdict: 'caution', says: DOUBT },
    { verdict: 'accepts' },
  ]);
  expect(draft.drop(DB, listener('https')).cautions).toEqual([DOUBT]);
  expect(draft.problems()).toMatchObject([{ severity: 'warning', invalid: false, message: DOUBT }]);
  expect(draft.drop(svc('shop/cart'), rule('HTTPRoute/shop/db')).cautions).toEqual([]);
});

test('so does one that joins a rule', () => {
  const draft = draftOn(town);
  draft.drop(svc('shop/cart'), listener('http'));
  expect(draft.drop(DB, rule('HTTPRoute/shop/cart')).cautions).toEqual([DOUBT]);
});

test("a broker's console is chosen over its own port", () => {
  const ports = [
    { name: 'amqp', port: 5672 },
    { name: 'management', port: 15672 },
  ];
  const draft = draftOn(modelOf(TOWN, service('shop/queue', { ports })));
  draft.drop(svc('shop/queue'), listener('http'));
  expect(draft.answer('http://queue.example.com/')).toBe('shop/queue:15672 /');
});
