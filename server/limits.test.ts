import fs from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate, MAX_REQUESTS } from '@/lib/evaluate';
import { LONGEST_REGEX } from '@/lib/routing/match/regex';
import { LONGEST_URL } from '@/lib/routing/request/request';
import { object, yamlOf } from '@/lib/testing/scenario';

const code = ['app', 'components', 'lib', 'server']
  .flatMap((root) => fs.readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`))
  .filter((file) => /(?<!\.test)\.tsx?$/.test(file))
  .map((file) => fs.readFileSync(file, 'utf8'))
  .join('\n');

const rows = [
  ...fs
    .readFileSync('docs/limits.md', 'utf8')
    .matchAll(/^\|.*?\| (\d[\d,]*)( MiB)?.*`(\w+)` +\|$/gm),
].map(([, number, mebibytes, name]) => [
  name,
  number.replaceAll(',', '') + (mebibytes ? ' * 2 ** 20' : ''),
]);

test.each(rows)('docs/limits.md has the value of %s', (name, value) => {
  const values = [...code.matchAll(new RegExp(`const ${name} = (.*);`, 'g'))];
  expect(values.map(([, written]) => written.replaceAll('_', ''))).toContain(value);
});

const laughs = Array.from(
  { length: 12 },
  (_, n) => `  a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`,
);
const SERVICE = 'apiVersion: v1\nkind: Service\nmetadata: { name: web }\nspec:';

test.each([
  ['requests', { requests: Array(MAX_REQUESTS + 1).fill({ url: 'a.test' }) }, /requests.*10000/],
  ['a URL', { requests: [{ url: `a.test/${'a'.repeat(LONGEST_URL)}` }] }, /16384 characters/],
  [
    'nesting',
    { manifests: `${SERVICE} ${'['.repeat(100_000)}${']'.repeat(100_000)}` },
    /100 levels/,
  ],
  ['aliases', { manifests: [SERVICE, '  a0: &a0 ha', ...laughs].join('\n') }, /alias/i],
])('past the limit on %s, evaluate says so', async (_, input, message) => {
  await expect(evaluate(input)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a regex past the limit is reported', async () => {
  const match = `PathRegexp(\`${'a'.repeat(LONGEST_REGEX + 1)}\`)`;
  const route = object('traefik.io/v1alpha1', 'IngressRoute', 'shop/web', {
    spec: { routes: [{ match, kind: 'Rule', services: [{ name: 'web', port: 80 }] }] },
  });
  const { findings } = await evaluate({ manifests: yamlOf(route) });
  expect(findings.map(({ message }) => message).join()).toContain('longer than 8192 characters');
});
