import { expect, it } from 'vitest';
import { edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { heightOf, HEIGHTS } from './layout';
import { exposureWindow } from './window';

const routes = Array.from({ length: 30 }, (_, n) =>
  httpRoute(`shop/r${n}`, [prefixRule(`/p${n}`, n % 7 ? 'cart' : 'gone')], {
    hostnames: [`h${n % 4}.example.com`],
  }),
);
const model = modelOf(edge(), service('shop/cart'), routes);

/** Where a browser draws each row. */
function places({ top, groups }) {
  return groups.flatMap(({ rows }) => {
    top += HEIGHTS.heading;
    return rows.map(
      (row) => `${row.route} at ${(top += heightOf(row.extra)) - heightOf(row.extra)}`,
    );
  });
}

it('puts each row in the same place, whichever window holds it', () => {
  const whole = exposureWindow(model, {}, { width: 1440, from: 0, to: Infinity });
  const seen = new Set();
  for (let from = 0; from < whole.height; from += 170) {
    const part = exposureWindow(model, {}, { width: 1440, from, to: from + 170 });
    expect(places(part).length).toBeLessThan(6);
    for (const place of places(part)) seen.add(place);
  }
  expect([...seen]).toEqual(places(whole));
  expect(seen.size).toBe(30);
});

it('counts states without the state filter, and facets without any', () => {
  const window = exposureWindow(
    model,
    { text: 'h0', state: 'error' },
    { width: 1440, from: 0, to: 1 },
  );
  expect(window).toMatchObject({
    total: 30,
    counts: { rows: 2, hosts: 1 },
    states: { error: 2, ok: 6 },
    facets: { namespace: [['shop', 30]] },
  });
});

it('links to a trace without the credentials of the match', () => {
  const matches = [
    {
      headers: [
        { name: 'X-Pass', value: 'hunter2' },
        { name: 'X-Env', value: 'beta' },
      ],
    },
  ];
  const guarded = modelOf(edge(), httpRoute('shop/cart', [{ matches }]));
  const { trace } = exposureWindow(guarded, {}, { width: 1440, from: 0, to: 100 }).groups[0]
    .rows[0];
  expect(trace).toMatch(/^\/trace\?url=http:\/\/shop.example.com\/.*beta/);
  expect(trace).not.toContain('hunter2');
});

it('gives conditions and a long reason more lines in a narrow window', () => {
  const matches = [
    { path: { value: '/v1/orders' }, headers: [{ name: 'X-Channel', value: 'beta' }] },
  ];
  const rule = prefixRule('/', 'orders-of-the-beta-channel', { matches });
  const broken = modelOf(edge(), httpRoute('shop/orders', [rule]));
  const extraAt = (width) =>
    exposureWindow(broken, {}, { width, from: 0, to: 100 }).groups[0].rows[0].extra;
  expect(extraAt(1440)).toEqual({ conditions: 0, reason: 1 });
  expect(extraAt(1024)).toEqual({ conditions: 1, reason: 2 });
});
