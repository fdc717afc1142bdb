import { expect, test } from 'vitest';
import { faultsOf } from '@/lib/testing/faults';
import { ingress, NGINX } from '@/lib/testing/ingress';
import { answerTo, modelOf, service } from '@/lib/testing/scenario';

const nginx = (...objects) =>
  modelOf(
    NGINX,
    ['a', 'b', 'c'].map((name) => service(`shop/${name}`)),
    objects,
  );
const answers = (model, ...paths) =>
  paths.map((path) =>
    answerTo(model, `http://shop.test${path}`).replace('shop/', '').replace(':80', ''),
  );

test('an exact path, then the longest prefix, on the decoded path', () => {
  const model = nginx(
    ingress('shop/web', {
      'shop.test/api': 'a',
      'shop.test/api Exact': 'b',
      'shop.test/api/v1': 'c',
    }),
  );
  expect(answers(model, '/api', '/api/', '/api//%761', '/apix')).toEqual([
    'b /api',
    'a /api/',
    'c /api//%761',
    '404',
  ]);
});

test('a prefix with a final slash redirects the path without it', () => {
  const model = nginx(ingress('shop/web', { 'shop.test/': 'a', 'shop.test/docs/': 'b' }));
  expect(answers(model, '/docs?x=1', '/docs/')).toEqual([
    '301 http://shop.test/docs/?x=1',
    'b /docs/',
  ]);
});

test('the older Ingress keeps a path, and at equal age the greater name', () => {
  const twin = (name, year) => ingress(`shop/${name}`, { 'shop.test/': name }, { year });
  expect(answers(nginx(twin('a', 2024), twin('b', 2025)), '/')).toEqual(['a /']);
  expect(answers(nginx(twin('a'), twin('b')), '/')).toEqual(['b /']);
});

test('a rewrite on one Ingress turns the paths of another into open regexes', () => {
  const rewriting = ingress(
    'shop/api',
    { 'shop.test/api(/|$)(.*) ImplementationSpecific': 'a' },
    { nginx: { 'rewrite-target': '/$2' } },
  );
  const model = nginx(rewriting, ingress('shop/probe', { 'shop.test/health Exact': 'b' }));
  expect(answers(model, '/API/a%20b?q', '/api', '/Healthcare')).toEqual([
    'a /a%20b?q',
    'a /',
    'b /Healthcare',
  ]);
  expect(faultsOf(model)).toEqual(['path-made-regex Ingress/shop/probe']);
});

test('a regex without use-regex is a literal path', () => {
  const model = nginx(ingress('shop/web', { 'shop.test/v[12]/.* ImplementationSpecific': 'a' }));
  expect(answers(model, '/v1/x')).toEqual(['404']);
  expect(faultsOf(model)).toEqual(['path-taken-literally Ingress/shop/web']);
});

test('only one server is tried: a name, an alias, a one-label wildcard, or the catch-all', () => {
  const model = nginx(
    ingress('shop/a', { 'shop.test/cart': 'a' }, { nginx: { 'server-alias': '*.alias.test' } }),
    ingress('shop/b', { '*.shop.test/': 'b' }),
    ingress('shop/c', { '/': 'c' }),
  );
  const urls = [
    'shop.test/',
    'x.y.alias.test/cart',
    'x.shop.test/',
    'x.y.shop.test/',
    'other.test/healthz',
  ];
  expect(urls.map((url) => answerTo(model, url))).toEqual([
    '404',
    'shop/a:80 /cart',
    'shop/b:80 /',
    'shop/c:80 /',
    '200',
  ]);
});

test("what no path takes gets the oldest Ingress's default backend", () => {
  const defaultBackend = (name) => ({ service: { name, port: { number: 80 } } });
  const model = nginx(
    ingress(
      'shop/old',
      { 'shop.test/x': 'a' },
      { year: 2024, defaultBackend: defaultBackend('b') },
    ),
    ingress(
      'shop/new',
      { 'shop.test/y': 'a' },
      { year: 2025, defaultBackend: defaultBackend('c') },
    ),
  );
  expect(answers(model, '/z')).toEqual(['b /z']);
  expect(answerTo(model, 'other.test/z')).toBe('404');
});
