import { expect, test } from 'vitest';
import { passwordMatches } from './password';

// The MD5 and SHA-1 hashes are OpenSSL's.
test.each([
  '$apr1$rOioh4Wh$jpKJUI/WMByPpY2uGUhkJ1',
  '$1$ab$YO3AAeg3lqJTdsjH2kRZm/',
  '{SHA}4NPDM/3N1xhO4z/lGdXdb9NzViA=',
  '$2y$04$Ku/pjZAg9TwSVmEuidIRUu.yVuqEzSyma1lP7HMxz1vMEjF7E0kUO',
])('%s is checked', (hash) => {
  expect(passwordMatches('sécret', hash)).toBe(true);
  expect(passwordMatches('secret', hash)).toBe(false);
});

test('an unknown scheme, or one that would take long, is left open', () => {
  expect(passwordMatches('a', '$6$salt$hash')).toBeUndefined();
  expect(passwordMatches('a', `$2y$31$${'a'.repeat(53)}`)).toBeUndefined();
});
