import { expect, test } from 'vitest';
import { exposureRows } from '@/lib/features/exposure/rows';
import { graphOf } from '@/lib/features/graph/build';
import { inspect } from '@/lib/features/inspect/inspection';
import { changesOf, edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';

const GUEST = 'HTTPRoute/blog/login';
const hostnames = ['shop.example.com', 'blog.example.com'];
const guest = (metadata) =>
  httpRoute('blog/login', [prefixRule('/login', 'app')], { hostnames }, metadata);
const alone = modelOf(edge(), service('shop/app'), service('blog/app'), guest());
const model = alone.apply(changesOf(httpRoute('shop/site', [prefixRule('/', 'app')])));

const shown = (one) => ({
  rows: exposureRows(one).flatMap(({ state, host, route }) =>
    state === 'ok' ? [] : `${host} ${route}`,
  ),
  node: graphOf(one).nodes.find(({ object }) => object === GUEST).problems,
  panel: inspect(one, GUEST).faults.items.map(({ code }) => code),
});

test('a finding shows on its row, its node and in its panel, as soon as another route causes it', () => {
  expect(shown(alone)).toEqual({ rows: [], node: 0, panel: [] });
  expect(shown(model)).toEqual({
    rows: ['shop.example.com HTTPRoute/shop/site', `shop.example.com ${GUEST}`],
    node: 1,
    panel: ['host-takeover'],
  });
  expect(inspect(model, 'HTTPRoute/shop/site').faults.total).toBe(1);
});

test('a silenced one shows nowhere', () => {
  const silenced = guest({ annotations: { 'routescope.dev/ignore': 'host-takeover' } });
  expect(shown(model.apply(changesOf(silenced)))).toEqual({ rows: [], node: 0, panel: [] });
});
