import { describe, expect, test } from 'vitest';
import {
  changesOf,
  edge,
  endpoints,
  FROM_ALL,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { graphOf } from './build';

const app = (name) => [service(name), endpoints(name)];
const cart = httpRoute('shop/cart', [prefixRule('/cart', 'cart')]);
const http = { name: 'http', port: 80, protocol: 'HTTP' };

/** Each edge as `source > target`, with what sets it apart. */
function edgesOf({ nodes, edges }) {
  const name = (id) => nodes.find((node) => node.id === id).name;
  return edges.map(({ source, target, type, label }) =>
    [name(source), type === 'link' ? '>' : type, name(target), label].filter(Boolean).join(' '),
  );
}

const column = ({ nodes }, name) => nodes.filter((node) => node.column === name);

test('a route in another namespace gives four linked nodes', () => {
  const graph = graphOf(modelOf(edge(), cart, app('shop/cart')));
  expect(edgesOf(graph)).toEqual([
    'infra/edge > http',
    'http > shop/cart',
    'shop/cart > shop/cart',
  ]);
  expect(graph.nodes.slice(2).map((node) => node.detail)).toEqual([
    'shop.example.com/cart',
    ':80 · 1 of 1 ready',
  ]);
});

test('weights and mirrors are on the edges', () => {
  const rule = {
    backendRefs: [
      { name: 'a', port: 80, weight: 2 },
      { name: 'b', port: 80, weight: 1 },
    ],
    filters: [{ type: 'RequestMirror', requestMirror: { backendRef: { name: 'c', port: 80 } } }],
  };
  const model = modelOf(
    edge(),
    httpRoute('shop/r', [rule]),
    ...['shop/a', 'shop/b', 'shop/c'].map(app),
  );
  expect(edgesOf(graphOf(model)).slice(2)).toEqual([
    'shop/r > shop/a 66.7%',
    'shop/r > shop/b 33.3%',
    'shop/r mirror shop/c mirror',
  ]);
});

test('a refused link carries its reason, and its route a problem', () => {
  const graph = graphOf(modelOf(edge([http]), cart, app('shop/cart')));
  expect(edgesOf(graph)).toContain('http refused shop/cart namespace not allowed');
  expect(graph.edges[1].reason).toContain('listener http');
  expect(column(graph, 'route')[0].problems).toBe(1);
});

test('a listener that a route does not need is no refusal', () => {
  const listeners = [http, { ...http, name: 'open', port: 8080, ...FROM_ALL }];
  const graph = graphOf(modelOf(edge(listeners), cart, app('shop/cart')));
  expect(graph.edges.map((one) => one.type)).not.toContain('refused');
});

test('what is absent from a whole cluster is missing', () => {
  const lost = httpRoute('shop/lost', [prefixRule('/', 'gone')], {
    parentRefs: [{ name: 'nope' }],
  });
  const { nodes } = graphOf(modelOf(edge(), lost));
  expect(nodes.filter((node) => node.presence === 'missing').map((node) => node.name)).toEqual([
    'shop/nope',
    'No listener',
    'shop/gone',
  ]);
});

test("what is absent from one app's files is unknown", () => {
  expect(column(graphOf(modelOf(cart)), 'door')[0].presence).toBe('unknown');
});

test('a draft is marked', () => {
  const model = modelOf(edge(), app('shop/cart')).overlay(changesOf(cart));
  expect(
    graphOf(model)
      .nodes.filter((node) => node.draft)
      .map((node) => node.kind),
  ).toEqual(['HTTPRoute']);
});

describe('a filter', () => {
  const blog = httpRoute('web/blog', [prefixRule('/posts', 'gone')], {
    hostnames: ['*.example.org'],
  });
  test.each([
    [{ namespace: 'web' }, ['web/blog']],
    [{ host: 'www.example.org' }, ['web/blog']],
    [{ host: 'SHOP' }, ['shop/cart']],
    [{ search: 'example.com/ca httproute' }, ['shop/cart']],
    [{ search: 'gone' }, ['web/blog']],
    [{ problemsOnly: true }, ['web/blog']],
    [{ door: 'Gateway/infra/other' }, []],
  ])('%j keeps %j', (query, names) => {
    const graph = graphOf(modelOf(edge(), cart, app('shop/cart'), blog), query);
    expect(column(graph, 'route').map((node) => node.name)).toEqual(names);
    expect(column(graph, 'door')).toHaveLength(names.length);
    expect(graph.routes).toMatchObject({ total: 2, matching: names.length });
  });
});

test('a fold counts its routes, their Services and their problems', () => {
  const routes = Array.from({ length: 102 }, (_, n) =>
    httpRoute(`team-${n % 2}/r${n}`, [prefixRule(`/${n}`, 'app')]),
  );
  const graph = graphOf(modelOf(edge(), routes, app('team-0/app')));
  expect(column(graph, 'route')).toMatchObject([
    { name: 'team-0', detail: '51 routes', problems: 0 },
    { name: 'team-1', detail: '51 routes', problems: 51 },
  ]);
  expect(edgesOf(graph)).toContain('team-0 > 1 Service');
});

test('a crowd of listeners is shown a page at a time', () => {
  const listeners = Array.from({ length: 60 }, (_, n) => ({ ...http, name: `l${n}`, port: n + 1 }));
  const model = modelOf(edge(listeners));
  const more = column(graphOf(model), 'listener').at(-1);
  expect(more.name).toBe('20 more listeners');
  expect(edgesOf(graphOf(model))).toContain('infra/edge > 20 more listeners');
  expect(column(graphOf(model, { open: [more.opens] }), 'listener')).toHaveLength(60);
});
