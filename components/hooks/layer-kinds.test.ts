import { expect, test } from 'vitest';
import { markOf, summaryOf } from './layer-kinds';

const layers = (...names) => names.map((name) => ({ name }));

test.each([
  [[], undefined, ''],
  [['fix: Use port 80'], undefined, 'Trying 1 fix'],
  [['fix: Use port 80', 'fix: Use port 80 (2)'], 'Draft', 'Draft + 2 fixes'],
  [['paste 1', 'routes.yaml', 'paste 2'], undefined, '2 pastes + 1 file'],
])('%j with the draft as %s is "%s"', (names, draft, summary) => {
  expect(summaryOf(layers(...names), draft)).toBe(summary);
});

test.each([
  [['fix: Use port 80'], 'Fix'],
  [['draft'], 'Draft'],
  [['paste 1', 'draft'], 'Overlay'],
  [[], 'Overlay'],
])('an object from %j is marked %s', (names, mark) => {
  expect(markOf(layers(...names))).toBe(mark);
});

test.each([
  [['fix: a'], '1 applied fix'],
  [['fix: a', 'fix: b'], '2 outdated fixes'],
  [['fix: a', 'fix: b', 'fix: c'], 'Trying 1 fix'],
])('a fix that is applied, or no longer fits, is not said to be tried: %j', (names, summary) => {
  const trials = { 'fix: a': { state: 'applied' }, 'fix: b': { state: 'unfit' } };
  expect(summaryOf(layers(...names), undefined, trials)).toBe(summary);
});
