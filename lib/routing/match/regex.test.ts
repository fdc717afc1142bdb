import { expect, test } from 'vitest';
import { execRegex, regexError } from './regex';

const regex = (value, flavour = 're2', anchor = 'start') => ({
  kind: 'regex',
  value,
  anchor,
  flavour,
});

test('a pattern that would make a backtracking engine hang is answered', () => {
  expect(execRegex(regex('(a+)+$'), `${'a'.repeat(5000)}!`, {})).toBeNull();
});

test('a whole-value match tries every alternative', () => {
  expect(execRegex(regex('/a|/ab', 're2', 'both'), '/ab', {})).toEqual(['/ab']);
});

test('look-ahead is an error for RE2, and for PCRE left to the host or unknown', () => {
  const pattern = '/(?!admin)(.*)';
  expect(regexError(regex(pattern))).toBeTypeOf('string');
  expect(regexError(regex(pattern, 'pcre'))).toBeUndefined();
  expect(execRegex(regex(pattern, 'pcre'), '/shop', {})).toBeUndefined();
  const backtrack = (source, flags, text) => new RegExp(source, flags).exec(text);
  expect(execRegex(regex(pattern, 'pcre'), '/shop', { backtrack })[1]).toBe('shop');
});
