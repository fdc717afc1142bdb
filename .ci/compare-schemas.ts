// Fails if a field, enum value, limit or pattern of the CRDs in a folder differs in lib/schemas.
// Usage: tsx .ci/compare-schemas.ts CRD_FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadAll } from 'js-yaml';
import { RE2JS } from 're2js';
import { z } from 'zod';
import { isMapping, type Mapping } from '@/lib/base/data';
import { KINDS } from '@/lib/engine';
import { identify } from '@/lib/objects/kinds/identify';
import { jsonSchemaOf } from '@/lib/objects/schemas/json-schema';

const crdSchema = z.object({
  kind: z.literal('CustomResourceDefinition'),
  spec: z.object({
    group: z.string(),
    scope: z.string(),
    names: z.object({ kind: z.string(), plural: z.string() }),
    versions: z.array(
      z.object({
        name: z.string(),
        served: z.boolean(),
        schema: z.object({ openAPIV3Schema: z.unknown() }),
      }),
    ),
  }),
});

const LIMITS = [
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'maxProperties',
  'minimum',
  'maximum',
];
const EXPERIMENTAL_VALUES = ['ExternalAuth'];
const SAMPLES = { seed: 1, numRuns: 300 };

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});
const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const sorted = (value: unknown) => list(value).map(String).sort().join();

function limitOf(schema: Mapping, name: string): unknown {
  const implied: Mapping =
    schema.format === 'int32' ? { minimum: -(2 ** 31), maximum: 2 ** 31 - 1 } : {};
  const limit = schema[name] ?? implied[name];
  const isNone =
    Math.abs(Number(limit)) === Number.MAX_SAFE_INTEGER || (name === 'minLength' && limit === 0);
  return isNone ? undefined : limit;
}

const verdicts = new Map<string, boolean>();

/** Patterns that are spelt differently must agree on samples of both. */
function isSamePattern(theirs: unknown, ours: unknown): boolean {
  if (typeof theirs !== 'string' || typeof ours !== 'string') return theirs === ours;
  if (new RegExp(theirs).source === new RegExp(ours).source) return true;
  const key = `${theirs}\n${ours}`;
  if (!verdicts.has(key)) {
    const real = RE2JS.compile(theirs);
    const samples = [theirs, ours].flatMap((each) =>
      fc.sample(fc.stringMatching(new RegExp(each)), SAMPLES),
    );
    const texts = samples.flatMap((each) => [each, each.slice(1), each.slice(0, -1)]);
    verdicts.set(
      key,
      texts.every((text) => real.matcher(text).find() === new RegExp(ours).test(text)),
    );
  }
  return verdicts.get(key) === true;
}

function typesOf(schema: Mapping): string {
  const types = schema.type
    ? [schema.type].flat()
    : list(schema.anyOf).map((each) => mapping(each).type);
  return sorted(schema.enum && schema.type === 'number' ? ['integer'] : types);
}

function* differences(theirs: Mapping, ours: Mapping, path: string): Generator<string> {
  const differ = (what: string, a: unknown, b: unknown) =>
    `${path}: ${what} is ${a} in the CRD and ${b} here`;
  if (typesOf(theirs) !== typesOf(ours)) yield differ('the type', typesOf(theirs), typesOf(ours));
  for (const name of LIMITS) {
    const [a, b] = [limitOf(theirs, name), limitOf(ours, name)];
    if (a !== b) yield differ(name, a, b);
  }
  const values = list(ours.enum ?? (ours.const && [ours.const])).filter(
    (each) => !EXPERIMENTAL_VALUES.includes(String(each)),
  );
  if (sorted(theirs.enum) !== sorted(values)) yield differ('the enum', theirs.enum, values);

  const pattern =
    ours.pattern ??
    list(ours.anyOf)
      .map((each) => mapping(each).pattern)
      .find(Boolean);
  const isCelRule = !theirs.pattern && theirs['x-kubernetes-validations'];
  if (!isCelRule && !isSamePattern(theirs.pattern, pattern))
    yield differ('the pattern', theirs.pattern, pattern);
  if (sorted(theirs.required) !== sorted(ours.required))
    yield differ('required', theirs.required, ours.required);

  const [theirFields, ourFields] = [mapping(theirs.properties), mapping(ours.properties)];
  if (theirs.properties && ours.additionalProperties !== false)
    yield `${path}: unknown fields are let through`;
  for (const name of new Set([...Object.keys(theirFields), ...Object.keys(ourFields)])) {
    const field = mapping(ourFields[name]);
    if (!ourFields[name]) yield `${path}.${name}: missing here`;
    else if (theirFields[name])
      yield* differences(mapping(theirFields[name]), field, `${path}.${name}`);
    else if (!field.experimental) yield `${path}.${name}: not in the CRD`;
  }
  for (const child of ['items', 'additionalProperties']) {
    if (isMapping(theirs[child]))
      yield* differences(theirs[child], mapping(ours[child]), `${path}[]`);
  }
}

function* compare({ spec }: z.infer<typeof crdSchema>, file: string): Generator<string> {
  // Traefik 2 has the traefik.io group too. Our schema for that group is Traefik 3's.
  if (spec.group === 'traefik.io' && file.includes('traefik-v2')) return;
  const { kind, plural } = spec.names;
  for (const { name, served, schema } of spec.versions) {
    const apiVersion = `${spec.group}/${name}`;
    const where = `${kind} ${apiVersion}`;
    const identity = identify(KINDS, apiVersion, kind);
    if (!identity || identity.refusal || !KINDS.isModelled(kind)) {
      yield `${where}: not in the catalogue`;
      continue;
    }
    if (identity.entry.plural !== plural) yield `${where}: the plural is ${plural}`;
    if (identity.entry.namespaced !== (spec.scope === 'Namespaced'))
      yield `${where}: the scope is ${spec.scope}`;
    if (served === Boolean(identity.warning)) yield `${where}: served is ${served}`;
    const theirs = mapping(mapping(schema.openAPIV3Schema).properties);
    const ours = mapping(jsonSchemaOf(KINDS.schemaOf(kind, apiVersion)).properties);
    if (sorted(Object.keys(theirs)) !== sorted(Object.keys(ours)))
      yield `${where}: the top-level fields differ`;
    yield* differences(mapping(theirs.spec), mapping(ours.spec), `${where} spec`);
  }
}

const folder = process.argv[2];
if (!folder) throw new Error('Usage: tsx .ci/compare-schemas.ts CRD_FOLDER');

const crds = readdirSync(folder)
  .filter((file) => /\.ya?ml$/.test(file))
  .flatMap((file) =>
    loadAll(readFileSync(join(folder, file), 'utf8'))
      .filter((each) => mapping(each).kind === 'CustomResourceDefinition')
      .map((each) => ({ file, crd: crdSchema.parse(each) })),
  );
const found = crds.flatMap(({ crd, file }) => [...compare(crd, file)]);
for (const difference of found) console.error(difference);
console.log(`${crds.length} CRDs read, ${found.length} differences.`);
process.exitCode = found.length || !crds.length ? 1 : 0;
