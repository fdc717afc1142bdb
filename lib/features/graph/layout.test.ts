import fc from 'fast-check';
import { expect, test } from 'vitest';
import { uniqueBy } from '@/lib/base/collections/group';
import { COLUMNS, edgeBetween } from './graph';
import { layOut } from './layout';
import { toMermaid } from './mermaid';
import { pinsAt } from './pins';
import { neighbour, pathThrough } from './walk';

const node = (column, id) => ({ id, column, name: id, kind: '', detail: '', presence: 'present' });

/** From ways such as `edge http cart cart-svc`. */
function graph(...ways) {
  const names = ways.map((way) => way.split(' '));
  const nodes = names.flatMap((way) => way.map((id, column) => node(COLUMNS[column], id)));
  const edges = names.flatMap((way) =>
    way.slice(1).map((id, i) => edgeBetween(way[i], id, 'link')),
  );
  return { nodes: uniqueBy(nodes, ({ id }) => id), edges: uniqueBy(edges, ({ id }) => id) };
}

const shop = graph('edge http a a-svc', 'edge https b b-svc', 'edge http c c-svc');
const find = (layout, id) => layout.nodes.find((one) => one.id === id);

test("a listener's routes stay together, each level with its Service", () => {
  const layout = layOut(shop);
  const routes = layout.nodes.filter((one) => one.column === 'route');
  expect(routes.map((one) => one.id)).toEqual(['a', 'c', 'b']);
  for (const route of routes) expect(find(layout, `${route.id}-svc`).y).toBe(route.y);
  expect(find(layout, 'https').y).toBe(find(layout, 'b').y);
});

test('routes that share a Service move next to each other', () => {
  const ways = ['http a shared', 'http b b-svc', 'https c c-svc', 'https d shared'];
  const { nodes } = layOut(graph(...ways.map((way) => `edge ${way}`)));
  expect(nodes.filter((one) => one.column === 'route').map((one) => one.id)).toEqual([
    'b',
    'a',
    'd',
    'c',
  ]);
});

test('no two nodes or labels overlap, and every edge ends on its target', () => {
  const way = fc.tuple(fc.nat(2), fc.nat(5), fc.nat(12), fc.nat(8));
  fc.assert(
    fc.property(fc.array(way, { minLength: 1, maxLength: 30 }), fc.nat(1500), (ways, room) => {
      const { nodes, edges } = graph(...ways.map(([d, l, r, s]) => `d${d} l${d}${l} r${r} s${s}`));
      const labelled = edges.map((edge, i) =>
        i % 2 ? { ...edge, label: '50% via a-canary' } : edge,
      );
      const layout = layOut({ nodes, edges: labelled }, room);
      expect(layout.nodes).toHaveLength(nodes.length);
      layout.nodes.slice(1).forEach((next, index) => {
        const last = layout.nodes[index];
        expect(next.x > last.x + last.width || next.y > last.y + last.height).toBe(true);
      });
      for (const { target, end } of layout.edges) {
        const { x, y, height } = find(layout, target);
        expect(end.x === x && end.y > y && end.y < y + height).toBe(true);
      }
      const labels = layout.edges
        .filter((edge) => edge.label)
        .map(({ end }) => `${end.x} ${end.y}`);
      expect(new Set(labels).size).toBe(labels.length);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('in little room, labels break and cards narrow, but not below their names', () => {
  const { nodes, edges } = graph('edge https monitoring/prometheus metrics');
  const wordy = {
    nodes: nodes.map((one) => ({ ...one, kind: 'HTTPRoute', detail: 'a long detail, '.repeat(3) })),
    edges: edges.map((edge, i) => (i ? { ...edge, label: 'namespace not allowed' } : edge)),
  };
  expect(layOut(wordy).width).toBeGreaterThan(1300);
  const layout = layOut(wordy, 1000);
  expect(layout.width).toBeLessThanOrEqual(1000);
  expect(layout.edges.at(-1).lines).toEqual(['namespace', 'not allowed']);
  const route = find(layOut(wordy, 100), 'monitoring/prometheus');
  expect(route.width).toBeGreaterThan(160);
  expect(route.showsKind).toBe(false);
});

test("a route's path holds its listener, but not that listener's other routes", () => {
  const lit = pathThrough(shop, ['c']);
  expect(shop.nodes.map(({ id }) => id).filter((id) => lit.has(id))).toEqual([
    'edge',
    'http',
    'c',
    'c-svc',
  ]);
});

test('the arrow keys stay in a column or follow an edge', () => {
  const layout = layOut(shop);
  const go = (from, direction) => neighbour(layout, find(layout, from), direction)?.id;
  expect([go('c', 'up'), go('c', 'down'), go('c', 'left'), go('c', 'right')]).toEqual([
    'a',
    'b',
    'http',
    'c-svc',
  ]);
  expect(go('a', 'up')).toBeUndefined();
});

test('a listener and its door are pinned while only their routes are in sight', () => {
  const ways = [...'abcdef'].map((route) => `edge http ${route}`);
  const layout = layOut(graph(...ways, 'edge https g'));
  const pinned = (route) => pinsAt(layout, find(layout, route).y).map((pin) => pin.node.id);
  expect([pinned('a'), pinned('c'), pinned('g')]).toEqual([[], ['edge', 'http'], ['edge']]);
});

test('in Mermaid, text stays text', () => {
  const route = { ...node('route', 'end'), detail: '/"]\nclick n0 <b>`%%#' };
  expect(toMermaid({ nodes: [route], edges: [] }).split('\n')[1]).toBe(
    '  n0["end<br>/#34;#93;#10;click n0 #60;b#62;#96;#37;#37;#35;"]',
  );
});
