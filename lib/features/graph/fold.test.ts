import { expect, test } from 'vitest';
import { foldByDoor, foldRoutes, isFold, MAX_ROUTES } from './fold';

function routes(count, perNamespace) {
  return Array.from({ length: count }, (_, index) => {
    const [namespace, name] = [`team-${Math.floor(index / perNamespace)}`, `app-${index}`];
    return { id: `HTTPRoute/${namespace}/${name}`, kind: 'HTTPRoute', namespace, name, rules: [] };
  });
}

const titles = (rows) => rows.map((row) => (isFold(row) ? row.title : row.name));
const holding = (rows, route) => rows.find((row) => isFold(row) && row.routes.includes(route));

test('a small cluster is not folded', () => {
  expect(foldRoutes(routes(MAX_ROUTES, 10), []).some(isFold)).toBe(false);
});

test('a bigger one folds by namespace, and a namespace opens in its place', () => {
  const all = routes(102, 50);
  const rows = foldRoutes(all, []);
  expect(titles(rows)).toEqual(['team-0', 'team-1', 'team-2']);
  expect(titles(foldRoutes(all, [rows[2].key]))).toEqual([
    'team-0',
    'team-1',
    'app-100',
    'app-101',
  ]);
});

test.each([
  ['500 namespaces', 100],
  ['one namespace', 50_000],
  ['a namespace each', 1],
])('each of 50,000 routes in %s is a few clicks away', (_, perNamespace) => {
  const all = routes(50_000, perNamespace);
  const wanted = all[31_415];
  let rows = foldRoutes(all, []);
  for (let click = 0; click < 4 && !rows.includes(wanted); click++) {
    // The last key alone is enough: it keeps the folds around it open.
    rows = foldRoutes(all, [holding(rows, wanted).key]);
    expect(rows.length).toBeLessThan(200);
    expect(rows.flatMap((row) => (isFold(row) ? row.routes : row))).toHaveLength(all.length);
  }
  expect(rows.includes(wanted)).toBe(true);
});

test('an open namespace stays open when others appear', () => {
  const all = routes(4000, 100);
  const wanted = all[3500];
  const run = holding(foldRoutes(all, []), wanted);
  const { key } = holding(foldRoutes(all, [run.key]), wanted);
  const newcomer = { ...wanted, namespace: 'alpha' };
  expect(foldRoutes([newcomer, ...all], [key]).includes(wanted)).toBe(true);
});

test('each busy front door has its own folds, which open apart', () => {
  const all = routes(400, 200).map((route, n) => ({
    ...route,
    rules: [{ door: `door-${n % 2}` }],
  }));
  const rows = foldByDoor(all, []);
  expect(titles(rows)).toEqual(['team-0', 'team-1', 'team-0', 'team-1']);
  const drawn = foldByDoor(all, [rows[2].key]).filter((row) => !isFold(row));
  expect(drawn.map((route) => route.rules[0].door)).toEqual(Array(100).fill('door-1'));
});
