import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { removeFromYaml, rewriteYaml } from './edit-yaml';
import { parseYaml } from './kubectl-yaml';

describe('a list entry keeps its comments', () => {
  const NAMES = ['shop.test', 'www.example.org', 'old-name.net', 'api.internal'];
  const layouts = {
    block: (names) => names.map((name) => `  # Above ${name}\n  - ${name} # Beside ${name}\n`),
    'kubectl style': (names) =>
      names.map((name) => `# Above ${name}\n- ${name} # Beside ${name}\n`),
    brackets: (names) => [
      '  [\n',
      ...names.map(
        (name, index) =>
          `    # Above ${name}\n    ${name}${index < names.length - 1 ? ',' : ''} # Beside ${name}\n`,
      ),
      '  ]\n',
    ],
  };

  test.each(Object.entries(layouts))('in %s, whatever comes, goes or moves', (_, lines) => {
    const written = (names) => `hosts:\n${lines(names).join('')}# Next.\nport: 80\n`;
    const some = fc.shuffledSubarray(NAMES, { minLength: 1 });
    const property = fc.property(some, fc.nat(), fc.boolean(), (names, place, adds) => {
      // Where one entry goes and another comes, the second is the first one retyped.
      const hosts = names.toSpliced(place % 5, 0, ...(adds && names.length === 4 ? ['new'] : []));
      expect(rewriteYaml(written(NAMES), { hosts, port: 80 })).toBe(
        written(hosts).replace(/ *# Above new\n| # Beside new/g, ''),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test('when it is retyped while its neighbour goes', () => {
    const text = 'hosts:\n  - old.test # Until May.\n  - shop.example.com # Ours.\n';
    expect(rewriteYaml(text, { hosts: ['shop.example.org'] })).toBe(
      'hosts:\n  - shop.example.org # Ours.\n',
    );
  });

  test('when its key is retyped', () => {
    const text = 'labels:\n  # Billing reads it.\n  team: shop # Ours.\n  tier: web\n';
    expect(rewriteYaml(text, { labels: { owner: 'shop', tier: 'web' } })).toBe(
      text.replace('team', 'owner'),
    );
  });
});

describe('a rule', () => {
  const reads = '  # Reads.\n  # Cached.\n  - name: reads # First.\n    port: 80\n    # port: 81\n';
  const writes = '  # Writes.\n  - name: writes\n';
  const text = (...rules) => `# The cart.\nrules:\n${rules.join('')}# The end.\nkind: Route\n`;

  test('takes its comments along, and no others', () => {
    expect(removeFromYaml(text(reads, writes), ['rules', 0])).toBe(text(writes));
    expect(removeFromYaml(text(reads, writes), ['rules', 1])).toBe(text(reads));
  });

  test.each([0, 1, 2])('that is new at place %i takes none', (place) => {
    const data = parseYaml(text(reads, writes));
    const rules = data.rules.toSpliced(place, 0, { name: 'new' });
    expect(rewriteYaml(text(reads, writes), { ...data, rules })).toBe(
      text(...[reads, writes].toSpliced(place, 0, '  - name: new\n')),
    );
  });

  test("leaves the document's heading, and a line of text that looks like a comment", () => {
    expect(removeFromYaml(text(writes), ['rules'])).toBe('# The cart.\n# The end.\nkind: Route\n');
    expect(removeFromYaml('a: |\n  # text\nb: 1\n', ['b'])).toBe('a: |\n  # text\n');
  });
});
