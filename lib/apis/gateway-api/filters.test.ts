import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import {
  answerTo,
  edge,
  FROM_ALL,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const listeners = [80, 8080].map((port) => ({
  name: `http-${port}`,
  port,
  protocol: 'HTTP',
  ...FROM_ALL,
}));

function withFilter(prefix, filter) {
  const backendRefs = filter.requestRedirect ? undefined : [{ name: 'api', port: 80 }];
  const route = httpRoute('shop/api', [
    prefixRule(prefix, 'api', { filters: [filter], backendRefs }),
  ]);
  return modelOf(edge(listeners), route, service('shop/api'), service('shop/audit'));
}

test.each([
  ['/foo', '/xyz', '/foo/bar?q=1', '/xyz/bar?q=1'],
  ['/foo/', '/xyz/', '/foo/bar', '/xyz/bar'],
  ['/foo', '/xyz', '/foo/', '/xyz/'],
  ['/foo', '', '/foo/bar', '/bar'],
  ['/foo', '', '/foo', '/'],
  ['/foo', '/', '/foo/', '/'],
  ['/', '/v2', '/bar', '/v2/bar'],
])(
  'replacing the prefix %s with "%s" turns %s into %s',
  (prefix, replacePrefixMatch, asked, sent) => {
    const model = withFilter(prefix, {
      type: 'URLRewrite',
      urlRewrite: { path: { type: 'ReplacePrefixMatch', replacePrefixMatch } },
    });
    expect(answerTo(model, `http://shop.example.com${asked}`)).toBe(`shop/api:80 ${sent}`);
  },
);

test.each([
  [{ scheme: 'https' }, ':8080', '302 https://shop.example.com/a?b'],
  [{ hostname: 'example.org', statusCode: 301 }, ':8080', '301 http://example.org:8080/a?b'],
  [{ port: 80 }, ':8080', '302 http://shop.example.com/a?b'],
  [{ scheme: 'https', port: 8443 }, '', '302 https://shop.example.com:8443/a?b'],
])('the redirect %j from port "%s" gives %s', (requestRedirect, port, answer) => {
  expect(
    answerTo(
      withFilter('/', { type: 'RequestRedirect', requestRedirect }),
      `http://shop.example.com${port}/a?b`,
    ),
  ).toBe(answer);
});

test('headers are set, added and removed, and a credential that the route sets is masked', () => {
  const requestHeaderModifier = {
    set: [{ name: 'Authorization', value: 'Bearer s3cret-token' }],
    add: [{ name: 'X-Tag', value: 'b' }],
    remove: ['x-debug'],
  };
  const model = withFilter('/', { type: 'RequestHeaderModifier', requestHeaderModifier });
  const result = trace(model, {
    url: 'shop.example.com',
    headers: { 'x-tag': 'a', 'X-Debug': '1' },
  });
  expect(result.backends[0].request.headers).toEqual({
    'x-tag': 'a,b',
    authorization: expect.any(String),
  });
  expect(JSON.stringify(result)).not.toContain('s3cret');
});

test('a mirror gets a copy, and a broken one does not spoil the request', () => {
  const mirror = (name) =>
    withFilter('/', { type: 'RequestMirror', requestMirror: { backendRef: { name, port: 80 } } });
  expect(trace(mirror('audit'), { url: 'shop.example.com' })).toMatchObject({
    outcome: 'forward',
    mirrors: ['shop/audit'],
  });
  expect(trace(mirror('gone'), { url: 'shop.example.com' })).toMatchObject({
    outcome: 'forward',
    mirrors: [],
  });
});

test.each([
  ['https://a.b.example.com', true],
  ['https://example.com', false],
  ['http://a.example.com', false],
  ['https://a.example.com.evil.test', false],
])('a preflight from %s to https://*.example.com is allowed: %s', (Origin, allowed) => {
  const model = withFilter('/', {
    type: 'CORS',
    cors: { allowOrigins: ['https://*.example.com'], allowMethods: ['*'] },
  });
  const headers = { Origin, 'Access-Control-Request-Method': 'PUT' };
  const { status, responseHeaders } = trace(model, {
    url: 'shop.example.com',
    method: 'OPTIONS',
    headers,
  });
  expect(status).toBe(204);
  expect(responseHeaders['access-control-allow-methods']).toBe(allowed ? 'PUT' : undefined);
});
