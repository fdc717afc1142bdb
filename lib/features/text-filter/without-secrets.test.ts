import { expect, test } from 'vitest';
import { withoutSecrets } from './without-secrets';

test.each([
  ['https://ann:pw@shop.example.com/cart?access_token=abc&n=1', 'https://shop.example.com/cart'],
  ["curl -H 'Authorization: Bearer abc' 'https://a.test/cart?key=1'", 'https://a.test/cart'],
  ['POST https://a.test/cart', 'https://a.test/cart'],
  ['curl pod', 'curl pod'],
  ['shop.example.com/#id_token=abc error', 'shop.example.com/ error'],
  [
    '/colou?r api@internal Gateway/infra/edge#https',
    '/colou?r api@internal Gateway/infra/edge#https',
  ],
])('%s is kept as %s', (text, kept) => {
  expect(withoutSecrets(text)).toBe(kept);
});
