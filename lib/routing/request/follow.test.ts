import { expect, test } from 'vitest';
import { followRedirect } from './follow';

const request = {
  url: 'https://a.example/old',
  method: 'POST',
  headers: { Authorization: 'Bearer s3', Host: 'a.example', Accept: '*/*' },
  via: 'Gateway/infra/edge',
};

test('on the same origin, a 308 changes only the URL', () => {
  expect(followRedirect(request, { status: 308, location: '/new' })).toEqual({
    ...request,
    url: 'https://a.example/new',
  });
});

test('another host gets no credentials, and finds its own front door', () => {
  expect(followRedirect(request, { status: 302, location: 'https://b.example/' })).toEqual({
    url: 'https://b.example/',
    method: 'GET',
    headers: { Accept: '*/*' },
  });
});

test('only a web address can be followed', () => {
  expect(
    followRedirect(request, { status: 302, location: 'mailto:a@example.com' }),
  ).toBeUndefined();
  expect(followRedirect(request, { status: 404 })).toBeUndefined();
});

test('cookies follow a redirect to HTTPS, as they do in a browser', () => {
  const plain = { url: 'http://a.example/', headers: { Cookie: 'id=1', Authorization: 'Basic x' } };
  expect(followRedirect(plain, { status: 301, location: 'https://a.example/' }).headers).toEqual({
    Cookie: 'id=1',
  });
});
