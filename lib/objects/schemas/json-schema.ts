import { z } from 'zod';
import { KINDS } from './catalogue';
import { DESCRIPTIONS } from './descriptions';
import { apiVersionOf } from './identify';
import { type Kind, schemaOf } from './schemas';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** The kinds that people write in the designer. */
export const AUTHORED_KINDS: readonly Kind[] = [
  'HTTPRoute',
  'GRPCRoute',
  'TLSRoute',
  'TCPRoute',
  'UDPRoute',
  'Gateway',
  'GatewayClass',
  'ListenerSet',
  'ReferenceGrant',
  'BackendTLSPolicy',
  'Ingress',
  'IngressRoute',
  'IngressRouteTCP',
  'IngressRouteUDP',
  'Middleware',
  'TraefikService',
  'Service',
];

/** A kind's schema, without its rules across fields, which JSON Schema can't express. */
export function jsonSchemaOf(kind: Kind, apiVersion: string): JsonSchema {
  const { $schema, ...schema } = z.toJSONSchema(schemaOf(kind, apiVersion), {
    target: 'draft-7',
    io: 'input',
  });
  return schema;
}

/** One schema for any document of a draft. It chooses by `kind`, and lets other kinds be. */
export function editorSchema(): JsonSchema {
  const entries = KINDS.filter((entry) => AUTHORED_KINDS.some((kind) => kind === entry.kind));
  const suggest = (values: string[]): JsonSchema => ({
    type: 'string',
    examples: [...new Set(values)],
  });
  return {
    type: 'object',
    properties: {
      apiVersion: suggest(entries.map(apiVersionOf)),
      kind: suggest([...AUTHORED_KINDS]),
    },
    allOf: AUTHORED_KINDS.map((kind) => {
      const own = entries.filter((entry) => entry.kind === kind);
      const groups = own.map(({ group }) => group.replaceAll('.', '\\.')).join('|');
      return {
        if: {
          properties: { kind: { const: kind }, apiVersion: { pattern: `^(${groups})/?v[^/]*$` } },
          required: ['kind'],
          not: { required: ['$patch'] },
        },
        // The widest schema, so that no version of the kind gets a false mark.
        then: described(jsonSchemaOf(kind, ''), [kind]),
      };
    }),
  };
}

function described(schema: JsonSchema, path: string[]): JsonSchema {
  const { properties, items, experimental, ...rest } = schema;
  const result: JsonSchema = rest;
  if (typeof items === 'object' && !Array.isArray(items)) result.items = described(items, path);
  if (!properties) return result;
  const fields = Object.entries(properties).map(([name, field]): [string, JsonSchema] => {
    if (typeof field === 'boolean' || (name === 'status' && path.length === 1))
      return [name, { doNotSuggest: true }];
    const description = field.experimental
      ? 'Only in the experimental channel.'
      : descriptionOf([...path, name]);
    return [name, { ...described(field, [...path, name]), ...(description && { description }) }];
  });
  return { ...result, properties: Object.fromEntries(fields) };
}

function descriptionOf(path: string[]): string | undefined {
  const key = path
    .map((_, start) => path.slice(start).join('.'))
    .find((each) => Object.hasOwn(DESCRIPTIONS, each));
  return key && DESCRIPTIONS[key];
}
