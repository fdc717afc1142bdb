import { expect, it } from 'vitest';
import { toCsv } from './csv';

it.each([
  ['plain', 'plain'],
  ['a,"b"\nc', '"a,""b""\nc"'],
  ['=1+1', "'=1+1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-2', "'-2"],
  ['\t=1', '"\'\t=1"'],
  ['a;=1', '"a;\'=1"'],
])('writes %j as %j', (value, cell) => {
  expect(toCsv([[value, 'next']])).toBe(`${cell},next\r\n`);
});
