import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conditionsIn } from '@/lib/model/match';
import { describeMatch } from '@/lib/routing/match/describe';
import { printRule } from './print';
import { readRule } from './read';
import { replaceCondition, upgradeRule } from './rewrite';
import { mendRule } from './salvage';
import { writtenRule } from './written';

const V3 = { syntax: 'v3', layer: 'http' } as const;
const V2 = { syntax: 'v2', layer: 'http' } as const;

test('! binds tighter than &&, and that tighter than ||', () => {
  const { match } = readRule('Host(`A.test`) && !Path(`/x`) || Method("get")', V3);
  expect(describeMatch(match)).toBe('(host a.test and not exactly /x) or method GET');
});

test.each([
  ["Host('a.test')", "'", 'between backticks'],
  ['Host(`a.test`) & Path(`/`)', '&', 'doubled'],
  ['Host(`a.test`)\n&& Path(`/`)', '\n', 'a line may only break'],
  ['Host(`a.test`) && PathPrefx(`/`)', 'PathPrefx(`/`)', 'did you mean PathPrefix?'],
  ['Host(`a.test`) && Path(`x`)', 'Path(`x`)', 'starts with /'],
  ['HostRegexp("a\\.test")', '\\.', 'no escape'],
  ['Host(`a.test)', '`', 'never closed'],
  ['(Host(`a.test`)', '', 'closing )'],
])('%j is refused at the place, and can be mended', (rule, place, why) => {
  const { span, message } = readRule(rule, V3).error;
  expect(rule.slice(span.start, span.end)).toBe(place);
  expect(message).toContain(why);
  expect(mendRule(rule, V3)).toMatch(/a\\?\.test`/);
});

test.each([
  ['Host(`a.test`, `b.test`) && Path(`/x`)', '(Host(`a.test`) || Host(`b.test`)) && Path(`/x`)'],
  ['Headers(`X`, `1`) && Query(`v=2`)', 'Header(`X`, `1`) && Query(`v`, `2`)'],
  ['Path(`/users/{id:[0-9]+}`)', 'PathRegexp(`^/users/[0-9]+$`)'],
  ['HostRegexp(`{sub}.a.test`)', 'HostRegexp(`(?i)^[^.]+\\.a\\.test$`)'],
])('%s is upgraded', (old, upgraded) => {
  expect(upgradeRule(old)).toBe(upgraded);
});

test('one value of a matcher is replaced in place', () => {
  const rule = 'Host(`a.test`)  &&  Path(`/x`)';
  const [, path] = conditionsIn(readRule(rule, V3).match);
  const prefix = { ...path, test: { kind: 'prefix', value: '/y' } };
  expect(replaceCondition(rule, path, prefix, V3)).toBe('Host(`a.test`)  &&  PathPrefix(`/y`)');
});

test('endless nesting is an error, not a crash', () => {
  expect(readRule('('.repeat(100_000), V3).error.message).toContain('nested');
});

test('a damaged rule is refused at a place inside it, or prints to the same meaning', () => {
  const rules = fc.constantFrom(
    'Host(`a.test`) && (PathPrefix(`/api`) || !Header(`X-Env`, "beta"))',
    'HostRegexp(`{sub:[a-z]+}.a.test`) && Path(`/u/{id}`, `/v`) && Query(`v=2`)',
  );
  const damage = fc.tuple(fc.nat(80), fc.nat(4), fc.constantFrom('', ...'`"\'(){},!&|\\\n [*é'));
  const property = fc.property(
    rules,
    fc.array(damage, { maxLength: 3 }),
    fc.constantFrom(V2, V3),
    (rule, damages, grammar) => {
      const text = damages.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        rule,
      );
      const { match, error } = readRule(text, grammar);
      if (error) {
        expect(error.span.end).toBeLessThanOrEqual(text.length);
        const { fault } = writtenRule(text, grammar, {
          object: 'IngressRoute/a/b',
          field: 'match',
        });
        for (const { edits } of fault.remedies())
          expect(readRule(edits[0].value, grammar).error).toBeUndefined();
      } else if (conditionsIn(match).every(({ test }) => test.kind !== 'present')) {
        expect(describeMatch(readRule(printRule(match), V3).match)).toBe(describeMatch(match));
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 500 });
});
