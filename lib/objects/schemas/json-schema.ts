import { z } from 'zod';
import { apiVersionOf } from '@/lib/objects/kinds/kind';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { COMMON_DESCRIPTIONS } from './descriptions';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** A kind's schema, without its rules across fields, which JSON Schema can't express. */
export function jsonSchemaOf(of: z.ZodType): JsonSchema {
  const { $schema, ...schema } = z.toJSONSchema(of, {
    target: 'draft-7',
    io: 'input',
  });
  return schema;
}

/** One schema for any document of a draft. It chooses by `kind`, and lets other kinds be. */
export function editorSchema(kinds: Kinds): JsonSchema {
  const entries = kinds.all.filter(({ kind }) => kinds.drafted.includes(kind));
  const suggest = (values: string[]): JsonSchema => ({
    type: 'string',
    examples: [...new Set(values)],
  });
  return {
    type: 'object',
    properties: {
      apiVersion: suggest(entries.map(apiVersionOf)),
      kind: suggest([...kinds.drafted]),
    },
    allOf: kinds.drafted
      .filter((kind) => kinds.isModelled(kind))
      .map((kind) => {
        const texts = { ...COMMON_DESCRIPTIONS, ...kinds.get(kind)?.descriptions };
        const own = entries.filter((entry) => entry.kind === kind);
        const groups = own.map(({ group }) => group.replaceAll('.', '\\.')).join('|');
        return {
          if: {
            properties: { kind: { const: kind }, apiVersion: { pattern: `^(${groups})/?v[^/]*$` } },
            required: ['kind'],
            not: { required: ['$patch'] },
          },
          // The widest schema, so that no version of the kind gets a false mark.
          then: described(jsonSchemaOf(kinds.schemaOf(kind)), [kind], texts),
        };
      }),
  };
}

type Texts = Record<string, string>;

function described(schema: JsonSchema, path: string[], texts: Texts): JsonSchema {
  const { properties, items, experimental, ...rest } = schema;
  const result: JsonSchema = rest;
  if (typeof items === 'object' && !Array.isArray(items))
    result.items = described(items, path, texts);
  if (!properties) return result;
  const fields = Object.entries(properties).map(([name, field]): [string, JsonSchema] => {
    if (typeof field === 'boolean' || (name === 'status' && path.length === 1))
      return [name, { doNotSuggest: true }];
    const description = field.experimental
      ? 'Only in the experimental channel.'
      : descriptionOf([...path, name], texts);
    return [
      name,
      { ...described(field, [...path, name], texts), ...(description && { description }) },
    ];
  });
  return { ...result, properties: Object.fromEntries(fields) };
}

function descriptionOf(path: string[], texts: Texts): string | undefined {
  const key = path
    .map((_, start) => path.slice(start).join('.'))
    .find((each) => Object.hasOwn(texts, each));
  return key && texts[key];
}
