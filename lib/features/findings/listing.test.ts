import { expect, test } from 'vitest';
import { edge, endpoints, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { findingDetail, findingsPage } from './listing';

const model = modelOf(
  edge(),
  service('shop/cart'),
  service('blog/posts'),
  endpoints('blog/posts', [false]),
  httpRoute('shop/a', [prefixRule('/a', 'carts')]),
  httpRoute('shop/b', [prefixRule('/b', 'gone')]),
  httpRoute('blog/c', [prefixRule('/c', 'posts')]),
);
const objectsOf = (...input) => findingsPage(model, ...input).rows.map(({ object }) => object);

test('filters narrow the rows, and the counts ignore the severity', () => {
  expect(objectsOf({ namespace: 'blog' })).toEqual(['Service/blog/posts']);
  expect(objectsOf({ search: 'HTTPRoute/blog/c' })).toEqual(['Service/blog/posts']);
  expect(objectsOf({ code: 'service-not-found', search: 'GONE' })).toEqual(['HTTPRoute/shop/b']);
  expect(findingsPage(model, { severity: 'warning' })).toMatchObject({
    total: 3,
    matching: 1,
    counts: { error: 2, warning: 1, info: 0 },
  });
});

test('a page holds only its rows, and knows where a linked finding is', () => {
  const { key } = findingsPage(model, {}).rows[2];
  expect(objectsOf({}, { from: 1, count: 1 })).toEqual(['HTTPRoute/shop/b']);
  expect(findingsPage(model, {}, { count: 1, open: key }).openAt).toBe(2);
});

test('the fix comes with the details', () => {
  const [row] = findingsPage(model, {}).rows;
  expect(row.traceLink).toBe('/trace?url=http://shop.example.com/a&via=Gateway/infra/edge');
  expect(findingDetail(model, row.key)).toMatchObject({
    fix: { title: 'Use Service shop/cart' },
    silence: 'routescope.dev/ignore: service-not-found',
  });
  expect(findingDetail(model, 'gone')).toBeUndefined();
});
