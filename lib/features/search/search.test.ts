import { expect, it } from 'vitest';
import { typedRequest } from '@/lib/routing/request/typed-request';
import { edge, endpoints, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';
import { search } from './search';

const model = modelOf(
  edge(),
  ['shop/old-cart', 'shop/cart-v2', 'shop/cart'].map((name) => service(name)),
  endpoints('shop/cart'),
  httpRoute('shop/front', [prefixRule('/', 'cart')]),
);

it('puts the exact name first and EndpointSlices last', () => {
  expect(search(model, 'Cart').objects).toEqual([
    'Service/shop/cart',
    'Service/shop/cart-v2',
    'Service/shop/old-cart',
    'EndpointSlice/shop/cart',
  ]);
});

it('narrows by kind and namespace, and finds hosts', () => {
  expect(search(model, 'route shop').objects).toEqual(['HTTPRoute/shop/front']);
  expect(search(model, 'shop.ex').hosts).toEqual(['shop.example.com']);
});

it('counts what it leaves out', () => {
  const many = modelOf(Array.from({ length: 25 }, (_, n) => service(`shop/cart-${n}`)));
  expect(search(many, 'cart').more).toBe(5);
});

it.each([
  ['cart', undefined, false],
  ['curl', undefined, false],
  ['shop.example.com/cart', 'http://shop.example.com/cart', false],
  ['curl -X POST https://shop.example.com/', 'https://shop.example.com/', true],
  ['curl -X POST', undefined, true],
])('reads %j as a request for %s', (text, url, certain) => {
  const typed = typedRequest(text);
  expect([typed.request?.url, typed.certain]).toEqual([url, certain]);
});
