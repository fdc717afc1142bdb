import { diffLines } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textsIn, valueAt, withValue } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { after } from '@/lib/editing/design/workspace';
import { KINDS } from '@/lib/engine';
import { jsonSchemaOf } from '@/lib/objects/schemas/json-schema';
import { demoModel } from '@/lib/testing/demo';
import { draftOn } from '@/lib/testing/design';
import { fieldsOf } from '@/lib/testing/design-walk';
import { httpRoute, modelOf } from '@/lib/testing/scenario';
import { formEdits, valueOf } from './edits';

const demo = demoModel();

test('opening any object and typing in one field changes nothing else', () => {
  const objects = KINDS.drafted
    .flatMap((kind) => demo.snapshot.ofKind(kind))
    .filter((each) => fieldsOf(each).length);
  const typing = fc.oneof(
    fc.constantFrom('yes', '010', 'a: b', '# c', '*', '"'),
    fc.string({ minLength: 1 }).filter((text) => text.trim()),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...objects.map(({ id }) => id)),
      fc.nat(),
      typing,
      (object, index, typed) => {
        const draft = draftOn(demo);
        draft.act({ type: 'open', object });
        const opened = draft.workspace;
        const [resource] = opened.drafted;
        const { status, ...source } = demo.snapshot.get(object).raw;
        expect(resource.raw).toEqual(
          withValue(source, ['metadata', 'creationTimestamp'], undefined),
        );

        const boxes = fieldsOf(resource).filter(({ control }) => control === 'text');
        fc.pre(boxes.length > 0);
        const box = boxes[index % boxes.length];
        const changed = after(
          opened,
          formEdits(resource, [[box.path, valueOf(box, typed)]], box.kept),
        );
        expect(changed.drafted[0].raw).toEqual(withValue(resource.raw, box.path, typed));
        const lost = diffLines(opened.text, changed.text).filter(({ removed }) => removed);
        expect(lost.reduce((sum, { count }) => sum + count, 0)).toBeLessThanOrEqual(1);
      },
    ),
    { seed: 5, numRuns: 150 },
  );
});

/** The paths of a JSON Schema's values, with `#` for an index. */
function leaves({ properties, items }, path = []) {
  if (properties)
    return Object.entries(properties).flatMap(([key, field]) => leaves(field, [...path, key]));
  return items?.properties ? leaves(items, [...path, 0]) : [path];
}

test('the forms reach every field of every match and filter of HTTPRoute', () => {
  const { matches, filters } = jsonSchemaOf(KINDS.schemaOf('HTTPRoute')).properties.spec.properties
    .rules.items.properties;
  const members = Object.keys(filters.items.properties).filter((key) => key !== 'type');
  const pair = [{ name: 'a', value: 'b' }];
  const samples = members.flatMap((member) =>
    [
      ['ReplaceFullPath', 'HTTP'],
      ['ReplacePrefixMatch', 'GRPC'],
    ].map(([type, protocol]) => ({
      type: filters.items.properties.type.enum.find(
        (each) => each.toLowerCase() === member.toLowerCase(),
      ),
      [member]: { set: pair, add: pair, path: { type }, protocol },
    })),
  );
  const reached = new Set(
    samples
      .map((sample) =>
        httpRoute('a/b', [{ matches: [{ headers: pair, queryParams: pair }], filters: [sample] }]),
      )
      .flatMap((raw) => fieldsOf({ kind: 'HTTPRoute', raw }))
      .flatMap(({ path, options = [] }) => [
        path,
        ...options.flatMap(({ sets }) =>
          sets.flatMap(([at, value]) => [...textsIn(value, at)].map(([inner]) => inner)),
        ),
      ])
      .map(formatField),
  );
  const wanted = leaves({ properties: { matches, filters } }, ['spec', 'rules', 0]).map(
    formatField,
  );
  // A filter's type is chosen by the block that is dropped.
  expect(wanted.filter((field) => !reached.has(field))).toEqual(['spec.rules[0].filters[0].type']);
});

test('emptying a box removes its field and what that leaves empty, but not the filter itself', () => {
  const rules = [
    {
      timeouts: { request: '5s' },
      filters: [{ type: 'URLRewrite', urlRewrite: { hostname: 'a.test' } }],
    },
  ];
  const draft = draftOn(modelOf(httpRoute('a/b', rules)));
  draft.act({ type: 'open', object: 'HTTPRoute/a/b' });
  const [resource] = draft.workspace.drafted;
  const edits = fieldsOf(resource)
    .filter(({ value }) => value === '5s' || value === 'a.test')
    .flatMap(({ path, kept }) => formEdits(resource, [[path, undefined]], kept));
  expect(valueAt(after(draft.workspace, edits).drafted[0].raw, ['spec', 'rules'])).toEqual([
    { filters: [{ type: 'URLRewrite', urlRewrite: {} }] },
  ]);
});
