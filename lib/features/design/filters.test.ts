import { describe, expect, test } from 'vitest';
import { block, draftOn, filter, rule, svc, TOWN, traefik } from '@/lib/testing/design';
import { httpRoute, modelOf, object, prefixRule, service } from '@/lib/testing/scenario';

const SITE = 'https://shop.example.com';
const CART = [{ name: 'cart', port: 80 }];

function dropped(base, id, list, part) {
  const draft = draftOn(base);
  draft.drop(part, rule(id, 0, list));
  return draft;
}

const answers = (draft, ...paths) => paths.map((path) => draft.answer(SITE + path));

describe.each(['v3.7.1', 'v2.11.2'])('on an IngressRoute of Traefik %s', (version) => {
  const baseOf = (match, spec = { tls: {} }, image = version) =>
    modelOf(
      traefik(image),
      service('shop/cart'),
      service('shop/login'),
      object('traefik.io/v1alpha1', 'IngressRoute', 'shop/site', {
        spec: { routes: [{ kind: 'Rule', match, services: CART }], ...spec },
      }),
    );
  const drop = (part, ...rest) =>
    dropped(baseOf(...rest), 'IngressRoute/shop/site', 'routes', part);
  const HOST = 'Host(`shop.example.com`)';

  test.each([
    [HOST, ['/api', '/x'], ['shop/cart:80 /api', '404']],
    [`${HOST} && PathPrefix(\`/\`)`, ['/api', '/x'], ['shop/cart:80 /api', '404']],
    [`${HOST} && PathPrefix(\`/api\`)`, ['/api', '/v2'], ['shop/cart:80 /api', 'shop/cart:80 /v2']],
  ])('Match changes what %s takes', (match, paths, expected) => {
    expect(answers(drop(block('match'), match), ...paths)).toEqual(expected);
  });

  test.each([
    [HOST, ['/v1/a/1', '/v1/b/2']],
    [`${HOST} && (PathPrefix(\`/a\`) || PathPrefix(\`/b\`))`, ['/1', '/2']],
    [`${HOST} && !PathPrefix(\`/c\`)`, ['/v1/a/1', '/v1/b/2']],
  ])('Rewrite keeps the paths of %s apart', (match, paths) => {
    expect(answers(drop(filter('rewrite'), match), '/a/1', '/b/2')).toEqual(
      paths.map((path) => `shop/cart:80 ${path}`),
    );
  });

  test('Redirect redirects, with TLS and without', () => {
    expect(answers(drop(filter('redirect'), HOST), '/a')).toEqual(['302 https://new.example/a']);
    expect(
      drop(filter('redirect'), HOST, { entryPoints: ['web'] }).answer('http://shop.example.com/a'),
    ).toBe(`301 ${SITE}/a`);
  });

  test('a new rule is for the hosts of the route, however they are written', () => {
    const hosts = version.startsWith('v2') ? '{a:.+}.example.com' : '.+\\.example\\.com';
    const draft = draftOn(baseOf(`HostRegexp(\`${hosts}\`)`));
    draft.drop(svc('shop/login'), { type: 'route', id: 'IngressRoute/shop/site' });
    expect([...answers(draft, '/login'), draft.answer('https://other.test/login')]).toEqual([
      'shop/login:80 /login',
      '404',
    ]);
  });

  test('the allow list has the name that its Traefik knows', () => {
    const typeOn = (image) =>
      Object.keys(
        drop(filter('allow-list'), HOST, {}, image).spec('Middleware/shop/site-allow-list'),
      );
    expect([typeOn(version), typeOn('v2.10.7')]).toEqual([['ipAllowList'], ['ipWhiteList']]);
  });
});

describe('on an HTTPRoute', () => {
  const drop = (part, first) =>
    dropped(modelOf(TOWN, httpRoute('shop/site', [first])), 'HTTPRoute/shop/site', 'rules', part);
  const both = ['/a', '/b'].map((value) => ({ path: { value } }));

  test('Match narrows a rule that has the default match', () => {
    expect(answers(drop(block('match'), prefixRule('/', 'cart')), '/api', '/x')).toEqual([
      'shop/cart:80 /api',
      '404',
    ]);
  });

  test.each([
    [[{ path: { value: '/' } }], ['/v1/a/1', '/v1/b/2']],
    [both, ['/a/1', '/b/2']],
    [[{ path: { type: 'RegularExpression', value: '/.*' } }], ['/a/1', '/b/2']],
  ])('Rewrite keeps the paths of %j apart', (matches, paths) => {
    const draft = drop(filter('rewrite'), { matches, backendRefs: CART });
    expect(answers(draft, '/a/1', '/b/2')).toEqual(paths.map((path) => `shop/cart:80 ${path}`));
  });

  test('Redirect does not send HTTPS to itself', () => {
    expect(answers(drop(filter('redirect'), prefixRule('/', 'cart')), '/a')).toEqual([
      '302 https://new.example/a',
    ]);
  });
});
