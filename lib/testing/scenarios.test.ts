// Runs lib/*/*/scenarios/*.yaml. CONTRIBUTING.md has their form.
import fs from 'node:fs';
import path from 'node:path';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { readTests } from '@/lib/features/expectations/read';
import { runTest } from '@/lib/features/expectations/run';
import { modelOf } from './scenario';

const read = (file) => fs.readFileSync(file, 'utf8');

const files = fs
  .readdirSync('lib', { recursive: true })
  .filter((file) => /\/scenarios\/[^/]+\.yaml$/.test(file))
  .map((file) => `lib/${file}`);

describe.each(files)('%s', (file) => {
  const [head, ...objects] = read(file).split(/^---\n/m);
  const { with: shared = [], findings } = load(head);
  const model = modelOf(
    ...shared.map((name) => read(path.join(path.dirname(file), 'shared', name))),
    ...objects,
  );

  test.each(readTests(head, file).map((one) => [one.name ?? one.url, one]))('%s', (_, one) =>
    expect(runTest(model, one).differences).toEqual([]),
  );

  test.runIf(findings)('has these problems and no others', () => {
    const found = findingsOf(model, { fixes: 0 }).filter(({ severity }) => severity !== 'info');
    expect(found.map(({ code, object }) => `${code} ${object}`).sort()).toEqual(
      findings.toSorted(),
    );
  });
});
