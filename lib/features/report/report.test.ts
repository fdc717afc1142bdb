import { expect, test } from 'vitest';
import { modelOf } from '@/lib/testing/scenario';
import { junitOf } from './junit';
import { sarifOf } from './sarif';

const finding = {
  code: 'route-conflict',
  severity: 'warning',
  object: 'HTTPRoute/shop/a',
  field: 'spec.rules[0]',
  message: 'It loses.',
};
const resultOf = (more) =>
  sarifOf(modelOf(), [{ ...finding, ...more }], '1.0.0').runs[0].results[0];

test('SARIF gives each result its rule, file and line', () => {
  const note = { ...finding, code: 'kind-not-modelled', severity: 'info' };
  const source = { file: './k8s/my routes#1.yaml', line: 12 };
  const [{ tool, results }] = sarifOf(modelOf(), [{ ...finding, source }, note], '1.0.0').runs;
  expect(
    results.map(({ ruleIndex, level }) => [
      tool.driver.rules[ruleIndex].shortDescription.text,
      level,
    ]),
  ).toEqual([
    ['Claimed twice', 'warning'],
    ['Kind is not modelled', 'note'],
  ]);
  expect(results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'k8s/my%20routes%231.yaml' },
    region: { startLine: 12 },
  });
  expect(results[1].locations[0].logicalLocations[0].fullyQualifiedName).toBe('HTTPRoute/shop/a');
});

test.each([
  ['/srv/a.yaml', 'file:///srv/a.yaml'],
  ['C:\\k8s\\a.yaml', 'file:///C:/k8s/a.yaml'],
])('SARIF writes %s as a URI', (file, uri) => {
  expect(
    resultOf({ source: { file, line: 1 } }).locations[0].physicalLocation.artifactLocation.uri,
  ).toBe(uri);
});

test('a path in a SARIF message does not become a link', () => {
  expect(resultOf({ message: 'regex /[a-z](x)' }).message.text).toBe('regex /\\[a-z\\](x)');
});

test('JUnit counts failures, and keeps text as text', () => {
  const xml = junitOf('t.yaml', [
    { name: 'GET /?a=1&b="<2>"\u0001', line: 1, differences: [] },
    { name: 'b', line: 5, differences: ['status: expected 404, got none'], verdict: 'Forwarded.' },
  ]);
  expect(xml).toContain('<testsuite name="t.yaml" tests="2" failures="1" errors="0">');
  expect(xml).toContain('name="GET /?a=1&#38;b=&#34;&#60;2&#62;&#34;\ufffd"');
  expect(xml).toContain('<failure message="status: expected 404, got none">');
});
