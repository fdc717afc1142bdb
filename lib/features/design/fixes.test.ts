import { expect, test } from 'vitest';
import { draftOn, listener, svc, TOWN } from '@/lib/testing/design';
import {
  edge,
  FROM_ALL,
  httpRoute,
  modelOf,
  prefixRule,
  service,
  yamlOf,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';
import { review } from './review';

const tls = { certificateRefs: [{ name: 'wildcard' }] };
const plain = (name, port, more = {}) => ({ name, port, protocol: 'HTTP', ...more });
const townWith = (...listeners) =>
  modelOf(edge(listeners), service('shop/cart'), tlsSecret('infra/wildcard'));
const fixesOf = (draft) => draft.problems()[0].fixes.map(({ title }) => title);
const parentsOf = (draft) => review(draft.workspace, []).board.routes[0].parents;

test('a route that its listener does not admit says so, and is first offered one that does', () => {
  const draft = draftOn(
    townWith(plain('own', 80), plain('closed', 81), plain('open', 82, FROM_ALL)),
  );
  const { cautions } = draft.drop(svc('shop/cart'), listener('own'));
  expect(cautions).toEqual([expect.stringContaining('does not admit this route')]);
  expect(parentsOf(draft)).toMatchObject([{ refused: true }]);
  expect(fixesOf(draft)).toEqual(['Move to listener open', expect.stringMatching(/^Admit/)]);

  const outcome = draft.act({ ...draft.problems()[0], type: 'remedy', title: fixesOf(draft)[0] });
  expect(outcome).toMatchObject({ done: ['Moved cart to listener open'], cautions: [] });
  expect(draft.ids()).toEqual(['HTTPRoute/shop/cart']);
  expect(draft.problems()).toEqual([]);
  expect(parentsOf(draft)).toMatchObject([{ refused: false }]);
});

test('of two listeners, only the one that refuses is marked', () => {
  const draft = draftOn(modelOf(TOWN));
  draft.drop(svc('shop/cart'), listener('http'));
  draft.drop(listener('own'), { type: 'route', id: 'HTTPRoute/shop/cart' });
  expect(parentsOf(draft)).toMatchObject([{ refused: false }, { refused: true }]);
});

test('no move is offered from HTTPS to plain HTTP', () => {
  const secure = { name: 'own', port: 443, protocol: 'HTTPS', tls };
  const draft = draftOn(townWith(secure, plain('open', 80, FROM_ALL)));
  draft.drop(svc('shop/cart'), listener('own'));
  expect(fixesOf(draft)).toEqual([expect.stringMatching(/^Admit/)]);
});

test('a route for another host is offered the listener that takes it', () => {
  const [a, b] = ['a', 'b'].map((name) =>
    plain(name, 80, { hostname: `${name}.test`, ...FROM_ALL }),
  );
  const route = httpRoute('shop/cart', [prefixRule('/', 'cart')], {
    hostnames: ['b.test'],
    parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'a' }],
  });
  expect(fixesOf(draftOn(townWith(a, b), yamlOf(route)))[0]).toBe('Move to listener b');
});
