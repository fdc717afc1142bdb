import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CATALOGUE } from './catalogue';

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
const catalogued = Object.values(CATALOGUE).flatMap(Object.entries);

function sourcesIn(...folders) {
  return folders
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((file) => /(?<!\.test)\.ts$/.test(file) && !file.includes('/catalogue/'))
    .map(read);
}

/** A code is written after `code:`, or is the first argument of a function whose first is `code`. */
function codesIn(source) {
  const takers = [...source.matchAll(/(\w+)(?: = )?\(\s*code: /g)].map(
    ([, name]) => `|\\b${name}\\(\\s*`,
  );
  const places = new RegExp(`(?:\\bcode(?::| =)\\s*${takers.join('')})([^,;]*)`, 'g');
  return [...source.matchAll(places)].flatMap(
    ([, value]) => value.match(/(?<=(^|[?:]\s+)')[a-z][a-z\d]*(-[a-z\d]+)+(?=')/g) ?? [],
  );
}

test('every code in the source is documented', () => {
  const documents = read('docs/findings.md') + read('docs/diagnosis.md');
  const codes = sourcesIn('lib/compile', 'lib/findings', 'lib/diagnosis').flatMap(codesIn);
  expect(codes).toEqual(
    expect.arrayContaining(['weight-zero', 'parent-not-found', 'certificate-expired']),
  );
  expect([...new Set(codes)].filter((code) => !documents.includes(`\`${code}\``))).toEqual([]);
});

test('docs/findings.md says what the catalogue says', () => {
  const rows = read('docs/findings.md').replace(/ +/g, ' ').split('\n');
  expect(rows.filter((row) => row.startsWith('| `'))).toEqual(
    catalogued.map(([code, [, meaning]]) => `| \`${code}\` | ${meaning} |`),
  );
});

test('the catalogue has no code that the source has lost', () => {
  // Traefik's compiler makes these from the name of the kind that is missing.
  const made = "'middleware-not-found' 'tls-option-not-found' 'servers-transport-not-found'";
  const source = sourcesIn('lib').join('\n') + made;
  expect(catalogued.map(([code]) => code).filter((code) => !source.includes(`'${code}'`))).toEqual(
    [],
  );
});
