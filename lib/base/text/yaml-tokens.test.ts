import fc from 'fast-check';
import { expect, it } from 'vitest';
import { yamlTokens } from './yaml-tokens';

it.each([
  ['  - port: 80 # http', ['mark', 'key', 'literal', 'comment']],
  ['value: "a # b"', ['key', 'plain']],
  ['- https://example.com/#top', ['mark', 'plain']],
  ['  # note: none', ['mark', 'comment']],
])('colours %j', (line, types) => {
  expect(yamlTokens(line).map(({ type }) => type)).toEqual(types);
});

it('loses no character', () => {
  const line = fc.string({ unit: fc.constantFrom(...' -:#"\'\\a1') });
  const whole = (text) =>
    yamlTokens(text)
      .map((token) => token.text)
      .join('') === text;
  fc.assert(fc.property(line, whole), { seed: 1 });
});
