import { expect, test } from 'vitest';
import { parseRequest } from './request';

test.each([
  'shop.example.com/a?b',
  ' HTTP://Shop.Example.COM:80/a?b#c ',
  'http://user:word@shop.example.com./a?b',
])('%j is the usual request', (url) => {
  expect(parseRequest({ url })).toMatchObject({
    scheme: 'http',
    host: 'shop.example.com',
    port: 80,
    path: '/a',
    query: 'b',
    method: 'GET',
  });
});

test('the path goes as it is written, except for what no client could send', () => {
  expect(parseRequest({ url: 'http://a.test//x/../%2f ü' }).path).toBe('//x/../%2f%20%C3%BC');
});

test('a Host header changes the host but not the SNI, and an address has no SNI', () => {
  expect(parseRequest({ url: 'https://a.test', headers: { HOST: 'B.test:8443' } })).toMatchObject({
    sni: 'a.test',
    host: 'b.test',
    authority: 'B.test:8443',
  });
  expect(parseRequest({ url: 'https://[2001:db8::1]:8443' })).toMatchObject({
    sni: undefined,
    host: '2001:db8::1',
    port: 8443,
  });
});

test.each([
  ['', 'no valid host'],
  ['ftp://a.test', 'The scheme "ftp"'],
  ['tcp://a.test', 'needs a port'],
  ['http://a.test:99999', 'not from 1 to 65535'],
  ['http://a b/', 'no valid host'],
])('%j is refused with its cause', (url, cause) => {
  expect(() => parseRequest({ url })).toThrow(cause);
});
