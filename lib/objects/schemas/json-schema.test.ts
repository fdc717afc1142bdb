import { expect, test } from 'vitest';
import { KINDS } from '@/lib/engine';
import { editorSchema } from './json-schema';

const schema = editorSchema(KINDS);

test('the editor knows the fields of a kind, with their limits and a description', () => {
  const { then } = schema.allOf.find((branch) => branch.if.properties.kind.const === 'HTTPRoute');
  const backendRef = then.properties.spec.properties.rules.items.properties.backendRefs.items;
  expect(backendRef.additionalProperties).toBe(false);
  expect(backendRef.properties.port).toMatchObject({
    maximum: 65535,
    description: expect.stringContaining('targetPort'),
  });
});

test('every description belongs to a field', () => {
  const text = JSON.stringify(schema);
  const texts = KINDS.all.flatMap(({ descriptions = {} }) => Object.values(descriptions));
  expect(texts.filter((one) => !text.includes(JSON.stringify(one)))).toEqual([]);
});

test('every pattern is valid in the Unicode mode that the editor uses', () => {
  const patterns = new Set();
  JSON.stringify(schema, (key, value) =>
    key === 'pattern' && typeof value === 'string' ? patterns.add(value) : value,
  );
  for (const pattern of patterns) expect(() => new RegExp(pattern, 'u')).not.toThrow();
  expect(patterns.size).toBeGreaterThan(10);
});
