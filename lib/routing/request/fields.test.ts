import { expect, test } from 'vitest';
import { fieldsOf, requestFrom } from './fields';

const request = {
  url: 'https://a.example/',
  method: 'PUT',
  headers: { A: '1', B: '2' },
  via: 'Gateway/infra/edge',
  address: '192.0.2.1',
};

test('a form gives back the request that it shows', () => {
  expect(requestFrom(fieldsOf(request))).toEqual(request);
});

test('a curl command keeps nothing of the last request but its front door', () => {
  expect(requestFrom({ ...fieldsOf(request), url: 'curl b.example' })).toEqual({
    url: 'http://b.example',
    via: request.via,
  });
});

const PASTED = {
  url: 'http://192.0.2.1/',
  headers: { Host: 'a.example', A: '1' },
  address: '192.0.2.9',
};
const next = (changes) => requestFrom({ ...fieldsOf(PASTED), ...changes }, PASTED);

test('a URL of another site ends the Host header and the address of the last request', () => {
  expect(next({ url: 'https://b.example/' })).toEqual({
    url: 'https://b.example/',
    method: 'GET',
    headers: { A: '1' },
  });
});

test.each(['http://192.0.2.1/cart', 'https://192.0.2.2:8443/'])('%s keeps them', (url) => {
  expect(next({ url })).toEqual({ ...PASTED, method: 'GET', url });
});

test('a Host header that is typed with the new URL counts', () => {
  expect(next({ url: 'https://b.example/', headers: 'Host: c.example' }).headers).toEqual({
    Host: 'c.example',
  });
});
