import { expect, test } from 'vitest';
import { edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { graphOf } from './build';
import { pathThrough } from './walk';

const routes = Array.from({ length: 240 }, (_, n) =>
  httpRoute(`team-${n % 2}/r${n}`, [prefixRule(`/${n}`, n === 7 ? 'rare' : 'app')]),
);
const model = modelOf(
  edge(),
  routes,
  ['team-0/app', 'team-1/app', 'team-1/rare'].map((id) => service(id)),
);

/** The names on the lit path through the nodes that pass a test. */
function litIn(graph, isSought) {
  const lit = pathThrough(
    graph,
    graph.nodes.filter(isSought).map(({ id }) => id),
  );
  return graph.nodes.filter(({ id }) => lit.has(id)).map(({ name }) => name);
}

test.each(['HTTPRoute/team-1/r7', 'Service/team-1/rare'])(
  '%s comes out of its fold, with its whole path',
  (reveal) => {
    const isSought = ({ object }) => object === reveal;
    expect(litIn(graphOf(model), isSought)).toEqual([]);
    const graph = graphOf(model, { reveal });
    expect(litIn(graph, isSought)).toEqual(['infra/edge', 'http', 'team-1/r7', 'team-1/rare']);
    expect(graph.nodes.find(({ name }) => name === 'team-1').detail).toBe('119 routes');
    expect(graph.routes).toEqual({ total: 240, matching: 240, drawn: 1 });
  },
);

test('a Service of very many routes is drawn behind their fold', () => {
  const reveal = 'Service/team-0/app';
  expect(litIn(graphOf(model, { reveal }), ({ object }) => object === reveal)).toEqual([
    'infra/edge',
    'http',
    'team-0',
    'team-0/app',
  ]);
});

test('the filter lights what it names in full, among the folds of what it only resembles', () => {
  const graph = graphOf(model, { search: 'R1' });
  expect(graph.routes).toMatchObject({ matching: 111, drawn: 1 });
  expect(litIn(graph, ({ found }) => found)).toEqual([
    'infra/edge',
    'http',
    'team-1/r1',
    'team-1/app',
  ]);
});

test('a front door comes out of a crowd', () => {
  const exposed = Array.from({ length: 150 }, (_, n) =>
    service(`db/s${n}`, { type: 'LoadBalancer' }),
  );
  const crowded = modelOf(edge(), exposed);
  const reveal = 'Service/db/s149';
  const columnsOf = ({ nodes }) =>
    nodes.flatMap(({ object, column }) => (object === reveal ? column : []));
  expect(columnsOf(graphOf(crowded))).toEqual([]);
  expect(columnsOf(graphOf(crowded, { reveal }))).toEqual(['door', 'listener', 'route', 'backend']);
});
