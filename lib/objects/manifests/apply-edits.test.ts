import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { valueAt, withValue } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { KINDS } from '@/lib/engine';
import { snapshotOf } from '@/lib/testing/scenario';
import { applyEdits } from './apply-edits';
import { parseYaml } from './kubectl-yaml';
import { readManifests } from './read';
import { writeYaml } from './write-yaml';

const ROUTE = `# The cart.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: cart   # since the rename
  namespace: shop
  annotations:
    note: |
      two
      lines
spec:
  parentRefs: [{name: shared, namespace: infra}]
  hostnames:
  - 'shop.example.com'

  rules:
  # Reads.
  - matches:
    - path: {type: PathPrefix, value: "/cart"}
    backendRefs:
    - name: cart
      port: 8080 # the target port?
    unknown:
  - backendRefs: [] # soon
`;

const ANCHORED = `apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: {name: cart, namespace: shop}
spec:
  # Kept.
  rules:
    - backendRefs: &both
        - &cart
          name: cart
          port: &port 80
        - <<: *cart
          name: cart-v2
    - backendRefs: *both
      timeouts: {request: *port}
`;

const object = 'HTTPRoute/shop/cart';
const nothing = snapshotOf();
const edit = (text, ...edits) =>
  applyEdits(
    text,
    edits.map((each) => ({ object, ...each })),
    nothing,
  );

describe('a field', () => {
  test.each([
    ['keeps its comment', 'spec.rules[0].backendRefs[0].port', 80, 'port: 8080 #', 'port: 80 #'],
    [
      'keeps its quotes',
      'spec.hostnames[0]',
      'a.example.com',
      "'shop.example.com'",
      "'a.example.com'",
    ],
    [
      'stays in flow style',
      'spec.parentRefs[0].sectionName',
      'https',
      'infra}',
      'infra, sectionName: https}',
    ],
    [
      'is quoted where kubectl would misread it',
      'spec.rules[0].backendRefs[0].name',
      'on',
      '- name: cart',
      '- name: "on"',
    ],
    [
      'gets the maps on its way',
      'metadata.labels["a.io/b"]',
      'c',
      'shop\n  ann',
      'shop\n  labels:\n    a.io/b: c\n  ann',
    ],
    [
      'fills an empty list in the style around it',
      'spec.rules[1].backendRefs[0]',
      { name: 'a', port: 1 },
      ' [] # soon',
      ' # soon\n    - name: a\n      port: 1',
    ],
    [
      'changes only what differs in a whole value',
      'spec.rules[0].backendRefs',
      [{ name: 'till', port: 8080 }],
      '- name: cart',
      '- name: till',
    ],
  ])('%s', (_, field, value, before, after) => {
    expect(edit(ROUTE, { type: 'set', field, value })).toBe(ROUTE.replace(before, after));
  });

  test('that starts a list item hands its dash on when it is removed', () => {
    expect(edit(ROUTE, { type: 'remove', field: 'spec.rules[0].backendRefs[0].name' })).toBe(
      ROUTE.replace('- name: cart\n      port', '- port'),
    );
  });

  test('under an anchor changes in that one place', () => {
    const text = edit(ANCHORED, {
      type: 'set',
      field: 'spec.rules[0].backendRefs[0].port',
      value: 81,
    });
    const ports = parseYaml(text).spec.rules.flatMap((rule) =>
      rule.backendRefs.map((ref) => ref.port),
    );
    expect(ports).toEqual([81, 80, 80, 80]);
    expect(text).toContain('# Kept.');
  });

  test('of an item of a List is edited there', () => {
    const list = `kind: List\nitems:\n- ${ROUTE.replace('# The cart.\n', '').replaceAll('\n', '\n  ').trimEnd()}\n`;
    expect(edit(list, { type: 'set', field: 'spec.rules[0].backendRefs[0].port', value: 80 })).toBe(
      list.replace('8080', '80'),
    );
  });
});

describe('an object', () => {
  const grant = 'apiVersion: v1\nkind: Namespace\nmetadata:\n  name: shop\n';

  test('is copied in with its comments before it is edited', () => {
    const edits = [{ type: 'append', object, field: 'spec.hostnames', value: 'b.example.com' }];
    expect(applyEdits(grant, edits, snapshotOf(ROUTE))).toBe(
      `${grant}---\n${ROUTE.replace("com'\n", "com'\n  - b.example.com\n")}`,
    );
  });

  test('that is nowhere is an error', () => {
    expect(() => edit('', { type: 'set', field: 'spec.a', value: 1 })).toThrow(
      'There is no HTTPRoute shop/cart to edit.',
    );
  });

  test('that only the text has leaves no trace when it is deleted', () => {
    expect(edit(`${ROUTE}---\n${grant}`, { type: 'delete' })).toBe(grant);
    expect(edit(`${grant}---\n${ROUTE}`, { type: 'delete' })).toBe(grant);
  });

  test('that lies underneath is deleted by a stub, which an edit takes back', () => {
    const stub = applyEdits(ROUTE, [{ type: 'delete', object }], snapshotOf(ROUTE));
    expect(
      readManifests(KINDS, stub, { file: 'draft', provenance: 'overlay' }).changes,
    ).toMatchObject([{ type: 'delete', id: object }]);
    expect(
      applyEdits(stub, [{ type: 'remove', object, field: 'spec.none' }], snapshotOf(ROUTE)),
    ).toBe(ROUTE);
  });

  test('that is created twice is written once', () => {
    const create = { type: 'create', manifest: parseYaml(grant) };
    expect(applyEdits('', [create, create], nothing)).toBe(grant);
  });
});

describe('any edit', () => {
  const word = fc.constantFrom(
    'a',
    'on',
    '80',
    '010',
    '',
    ' x',
    'a: b',
    '*.x',
    '# no',
    'a\nb\n',
    "it's",
    '[x], y',
    'é',
    '/a?b',
    '<<',
    '-',
  );
  const key = fc.constantFrom('name', 'fresh', 'a.io/b', 'constructor', '__proto__');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(word, fc.nat(99), fc.boolean()),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 2 }).map(Object.fromEntries),
    ),
  }));
  const step = fc.record({
    pick: fc.nat(),
    action: fc.constantFrom('set', 'add', 'remove'),
    key,
    value,
  });

  function pathsIn(data, path) {
    const node = valueAt(data, path);
    const keys = Array.isArray(node)
      ? [...node.keys()]
      : node && typeof node === 'object'
        ? Object.keys(node)
        : [];
    return [path, ...keys.flatMap((each) => pathsIn(data, [...path, each]))];
  }

  const layouts = {
    'kubectl style': ROUTE,
    CRLF: ROUTE.replaceAll('\n', '\r\n'),
    'four spaces': `# The cart.\n${writeYaml(parseYaml(ROUTE), { indent: 4, indentSeq: true, newline: '\n' })}`,
    JSON: `${JSON.stringify(parseYaml(ROUTE), null, 2)}\n`,
    anchors: `# The cart.\n${ANCHORED}`,
  };

  test.each(Object.entries(layouts))(
    'in %s gives the edited data, and keeps the lines around it',
    (layout, start) => {
      const property = fc.property(fc.array(step, { minLength: 1, maxLength: 4 }), (steps) => {
        let text = start;
        for (const { pick, action, key, value } of steps) {
          const data = parseYaml(text);
          const paths = pathsIn(data, ['spec']);
          const picked = paths[pick % paths.length];
          const node = valueAt(data, picked);
          const path =
            action === 'add' ? [...picked, Array.isArray(node) ? node.length : key] : picked;
          if (path.length === 1) continue;
          const before = text;
          text = edit(text, {
            type: action === 'remove' ? 'remove' : 'set',
            field: formatField(path),
            value,
          });
          expect(parseYaml(text)).toEqual(
            withValue(data, path, action === 'remove' ? undefined : value),
          );

          const head = start.slice(0, start.search(/spec"?:/));
          expect(text.slice(0, head.length)).toBe(head);
          if (layout === 'CRLF') expect(text).not.toMatch(/(?<!\r)\n/);
          if (layout === 'JSON') expect(() => JSON.parse(text)).not.toThrow();
          if (
            layout !== 'anchors' &&
            action !== 'remove' &&
            typeof valueAt(data, path) !== 'object'
          ) {
            const kept = new Set(text.split('\n'));
            expect(before.split('\n').filter((line) => !kept.has(line)).length).toBeLessThanOrEqual(
              JSON.stringify(node).includes('\\n') ? 3 : 1,
            );
          }
        }
      });
      fc.assert(property, { seed: 7, numRuns: 60 });
    },
  );
});
