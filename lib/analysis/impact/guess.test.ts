import { expect, test } from 'vitest';
import { ingress, NGINX } from '@/lib/testing/ingress';
import { edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { impactOf } from './impact';

const balancer = (id, port, protocol = 'TCP') =>
  service(id, { type: 'LoadBalancer', ports: [{ port, protocol }] });
const route = (name) =>
  httpRoute(`shop/${name}`, [prefixRule('/', 'cart')], { hostnames: [`${name}.example.com`] });
const SHOP = [...edge(), service('shop/cart'), route('shop')];

const changes = (before, after) =>
  impactOf(modelOf(before), modelOf(after)).changes.map(
    ({ kinds, request, before: old, after: now }) =>
      `${kinds} ${request.url}: ${old.summary} → ${now.summary}`,
  );

test.each([
  ['a UDP LoadBalancer', [balancer('data/dns', 53, 'UDP')]],
  ['a TCP LoadBalancer', [balancer('data/db', 5432)]],
  ["a LoadBalancer on the Gateway's port", [balancer('data/web', 80)]],
])('a host that comes or goes changes nothing for %s', (_, bystanders) => {
  const [without, withHost] = [[], [route('new')]].map((more) => [...SHOP, ...bystanders, ...more]);
  expect(changes(without, withHost)).toEqual([
    'newly-exposed http://new.example.com/: 404 → shop/cart:80',
  ]);
  expect(changes(withHost, without)).toEqual([
    'no-longer-served http://new.example.com/: shop/cart:80 → 404',
  ]);
});

test("a host on plain HTTP closes no port of another door's default backend", () => {
  const source = [...SHOP, NGINX, ingress('shop/any', { '/': 'cart' })];
  expect(changes(source, [...source, route('new')]).join()).not.toContain('https://');
});

test('a second LoadBalancer on one port takes nothing from the first', () => {
  const source = [balancer('data/second', 5432)];
  expect(changes(source, [...source, balancer('data/first', 5432)])).toEqual([
    'newly-exposed tcp://any-host.invalid:5432: unknown → data/first:5432',
  ]);
});

test('a LoadBalancer that goes is still reported', () => {
  expect(changes([...SHOP, balancer('data/dns', 53, 'UDP')], SHOP)).toEqual([
    'no-longer-served udp://any-host.invalid:53: data/dns:53 → no connection',
  ]);
});
