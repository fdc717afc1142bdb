import { expect, test } from 'vitest';
import { MAX_LINK_LENGTH, requestOfLink, traceLink } from './link';
import { describeOmissions } from './omissions';

const reopened = (request) => requestOfLink(new URL(traceLink(request), 'http://x').searchParams);

test('a link reproduces the request', () => {
  const request = {
    url: 'https://shop.example.com/a%2Fb?x=1&y=a+b#top',
    method: 'POST',
    headers: { 'X-Env': 'a&b=c: d', ['__proto__']: 'text' },
    via: 'Gateway/infra/public',
    address: '2001:db8::1',
  };
  expect(reopened(request)).toEqual(request);
});

test('a plain request has a readable link', () => {
  expect(traceLink({ url: 'https://shop.example.com/cart', method: 'GET' })).toBe(
    '/trace?url=https://shop.example.com/cart',
  );
});

const leftOut = (request) =>
  describeOmissions(new URL(traceLink(request), 'http://x').searchParams.getAll('without'));

test('credentials stay out of the link, which names them', () => {
  const secret = { Authorization: 'Bearer s3', Cookie: 'id=s3', 'X-Api-Key': 's3' };
  const request = { url: 'https://me:s3@a.example/@x', headers: { ...secret, Accept: '*/*' } };
  expect(reopened(request)).toEqual({ url: 'https://a.example/@x', headers: { Accept: '*/*' } });
  expect(leftOut(request)).toBe(
    'the user and password in the URL, the header Authorization, the cookie id and the header X-Api-Key',
  );
});

test.each([
  ['?access_token=s3', ''],
  ['?access_token=s3&page=2', '?page=2'],
  ['?a=1&api%5Fkey=s3&b=%2F&X-Amz-Signature=s3', '?a=1&b=%2F'],
  ['?key=AIzaSyA0123456789&code=de', '?code=de'],
  ['?id=eyJhbGciOiJub25lIn0.eyJzdWIiOiJhIn0.#top', '#top'],
  ['?next=https%3A%2F%2Fb.example%2F%3Ftoken%3Ds3', ''],
  ['?a=1#access_token=s3', '?a=1'],
])('the link to %s keeps "%s"', (query, kept) => {
  const request = { url: `https://a.example/p${query}` };
  expect(reopened(request).url).toBe(`https://a.example/p${kept}`);
  expect(leftOut(request)).toMatch(/^the parameter /);
});

test('a credential inside another header stays out too', () => {
  const request = {
    url: 'https://a.example/',
    headers: { Referer: 'https://b.example/?token=s3' },
  };
  expect(reopened(request).headers).toBeUndefined();
  expect(leftOut(request)).toBe('the header Referer');
});

test('a cookie that picks a variant stays, and the session beside it goes', () => {
  const headers = { Cookie: 'canary=always; sid=abc; group=beta; cart=8f3a91c2' };
  const request = { url: 'https://a.example/', headers };
  expect(reopened(request).headers).toEqual({ Cookie: 'canary=always; group=beta' });
  expect(leftOut(request)).toBe('the cookie sid and the cookie cart');
});

const LONG = 'x'.repeat(MAX_LINK_LENGTH);
const MANY = Object.fromEntries(Array.from({ length: 900 }, (_, n) => [`X-${n}`, '1']));

test.each([
  ['/p?a=1', { A: '1', B: LONG }, '/p?a=1', { A: '1' }, 'the header B'],
  [`/p?a=${LONG}`, { A: '1' }, '/p', { A: '1' }, 'the query'],
  [`/${LONG}`, { A: '1' }, '', { A: '1' }, 'the path'],
  ['/p', MANY, '/p', undefined, 'the headers'],
])(
  'a long request (%#) loses only what does not fit',
  (target, headers, kept, keptHeaders, words) => {
    const request = { url: `https://a.example${target}`, headers };
    expect(traceLink(request).length).toBeLessThanOrEqual(MAX_LINK_LENGTH);
    expect(reopened(request)).toEqual({ url: `https://a.example${kept}`, headers: keptHeaders });
    expect(leftOut(request)).toBe(words);
  },
);

test('a link without a URL holds no request', () => {
  expect(requestOfLink(new URLSearchParams('method=POST'))).toBeUndefined();
});
