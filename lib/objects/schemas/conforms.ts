/**
 * Whether a schema accepts a value. Zod visits each field that an object may have, and manifests
 * set few of them; this visits those that are there, several times as fast as even `z.compile`.
 * Only the walk is its own: every limit, pattern and rule is still zod's.
 */
import { z } from 'zod';
import { remembered } from '@/lib/base/collections/remembered';
import { isMapping } from '@/lib/base/data';

type Schema = z.core.$ZodType;
type Test = (value: unknown) => boolean;

export function conforms(schema: Schema, value: unknown): boolean {
  return testFor(schema)(value);
}

const testFor = remembered((schema: Schema): Test => {
  const hasType = typeTestFor(schema);
  if (!hasType) return byZod(schema);
  // Each is given values of its schema's type alone, which the list's own type can't say.
  const checks = (schema._zod.def.checks ?? []) as z.core.$ZodCheck<unknown>[];
  if (!checks.length) return hasType;
  return (value) => {
    if (!hasType(value)) return false;
    const payload = { value, issues: [] };
    for (const check of checks) {
      void check._zod.check(payload);
      if (payload.issues.length) return false;
    }
    return true;
  };
});

function typeTestFor(schema: Schema): Test | undefined {
  if (schema instanceof z.ZodString) return (value) => typeof value === 'string';
  if (schema instanceof z.ZodBoolean) return (value) => typeof value === 'boolean';
  if (schema instanceof z.ZodEnum) {
    const options = new Set<unknown>(schema.options);
    return (value) => options.has(value);
  }
  if (schema instanceof z.ZodObject) return objectTest(schema);
  if (schema instanceof z.ZodOptional) {
    const inner = testFor(schema.unwrap());
    return (value) => value === undefined || inner(value);
  }
  if (schema instanceof z.ZodArray) {
    const isItem = testFor(schema.element);
    return (value) => Array.isArray(value) && value.every(isItem);
  }
  if (schema instanceof z.ZodRecord && schema.keyType instanceof z.ZodString) {
    const [isKey, isItem] = [testFor(schema.keyType), testFor(schema.valueType)];
    return (value) =>
      isMapping(value) && Object.keys(value).every((key) => isKey(key) && isItem(value[key]));
  }
  return undefined;
}

function objectTest({ shape, def: { catchall } }: z.ZodObject): Test {
  const isOther = catchall ? testFor(catchall) : () => true;
  const fields = new Map<string, { schema: Schema; isRequired: boolean; test?: Test }>();
  let required = 0;
  for (const [key, schema] of Object.entries<Schema>(shape)) {
    const isRequired = !(schema instanceof z.ZodOptional);
    if (isRequired) required++;
    fields.set(key, { schema, isRequired, test: undefined });
  }
  return (value) => {
    if (!isMapping(value)) return false;
    let missing = required;
    for (const key in value) {
      const field = fields.get(key);
      const test = field ? (field.test ??= testFor(field.schema)) : isOther;
      if (!test(value[key])) return false;
      if (field?.isRequired) missing--;
    }
    return missing === 0;
  };
}

/** Ports and weights are mostly the same from one object to the next. */
function byZod(schema: Schema): Test {
  let accepted = NaN;
  return (value) => {
    if (value === accepted) return true;
    if (!z.validate(schema, value)) return false;
    if (typeof value === 'number') accepted = value;
    return true;
  };
}
