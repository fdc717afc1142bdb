import fs from 'node:fs';
import { expect, test } from 'vitest';
import { TRACE_CODES } from '@/lib/analysis/diagnosis/codes';
import { CONTROLLERS } from '@/lib/engine';
import { CATALOGUE } from './catalogue';

const read = (file) => fs.readFileSync(file, 'utf8');
const general = Object.values(CATALOGUE).flatMap(Object.entries);
const withCodes = CONTROLLERS.filter(({ codes }) => codes);

const rowsIn = (text) =>
  text
    .replace(/ +/g, ' ')
    .split('\n')
    .filter((row) => row.startsWith('| `'));
const rowOf = ([code, [, meaning]]) => `| \`${code}\` | ${meaning} |`;

test('docs/findings.md says what the catalogue says', () => {
  expect(rowsIn(read('docs/findings.md'))).toEqual(general.map(rowOf));
});

test.each(withCodes)('the page of $id says what its codes say', ({ id, codes }) => {
  const [, section] = read(`docs/controllers/${id}.md`).split('## Finding codes');
  expect(rowsIn(section)).toEqual(Object.entries(codes).map(rowOf));
});

test('docs/diagnosis.md has the codes that only a trace gives', () => {
  const page = read('docs/diagnosis.md');
  expect(TRACE_CODES.filter((code) => !page.includes(`| \`${code}\``))).toEqual([]);
});

test('each code is described once, and is given somewhere', () => {
  const source = fs
    .readdirSync('lib', { recursive: true })
    .filter((file) => /(?<!\.test|codes)\.ts$/.test(file) && !file.includes('/catalogue/'))
    .map((file) => read(`lib/${file}`))
    .join('\n');
  const codes = [...general, ...withCodes.flatMap(({ codes }) => Object.entries(codes))].map(
    ([code]) => code,
  );
  expect(new Set(codes).size).toBe(codes.length);
  expect(codes.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
