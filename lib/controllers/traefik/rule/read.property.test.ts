import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NEVER } from '@/lib/model/match';
import { textDamage } from '@/lib/testing/damage';
import { readRule } from './read';

const rule = fc.constantFrom(
  'Host(`a.test`) && (PathPrefix(`/api`) || !Path(`/`))',
  'HostRegexp(`{sub:[a-z]+}.a.test`) && Path(`/users/{id:[0-9]+}`, "/me")',
  'HostRegexp(`^.+\\.test$`) && PathRegexp(`\\.(png|jpg)$`) && Method(`GET`)',
  'Header(`X-Env`, `beta`) || HeadersRegexp(`X-Env`, `^b`) || Query(`v=2`)',
  'HostSNI(`*`) && ClientIP(`192.0.2.0/24`) && ALPN(`h2`)',
);

const grammar = fc.record({
  syntax: fc.constantFrom('v2', 'v3'),
  layer: fc.constantFrom('http', 'stream'),
  wildcards: fc.boolean(),
});

test('a damaged rule gives a match, or an error and a rule that never matches', () => {
  const property = fc.property(
    rule,
    grammar,
    fc.array(textDamage, { maxLength: 3 }),
    (sound, grammar, damages) => {
      const { match, error } = readRule(
        damages.reduce((text, damage) => damage(text), sound),
        grammar,
      );
      expect(match).toEqual(error ? NEVER : expect.objectContaining({ type: expect.any(String) }));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test.each(['(', '!'])('100,000 times %s is refused, and overflows no stack', (opening) => {
  const { error } = readRule(`${opening.repeat(100_000)}Path(\`/\`)`, {
    syntax: 'v3',
    layer: 'http',
  });
  expect(error.message).toContain('nested more than 100 deep');
});
