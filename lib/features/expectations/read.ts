import { isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { isMapping, valueAt } from '@/lib/base/data';
import { InputError, isInputError } from '@/lib/base/errors';
import { type FieldPath, formatField } from '@/lib/base/field';
import { nearNames } from '@/lib/base/text/nearest';
import { parseRequest } from '@/lib/routing/request/request';
import { type Test, TEST_FORMAT, TEST_KEYS, testSchema, VARIABLE } from './expectation';

export interface PlacedTest extends Test {
  line: number;
}

type Variables = Readonly<Record<string, string | undefined>>;

/** A list of tests, bare or under `requests`, in YAML or JSON. A mistake is an InputError with its line. */
export function readTests(text: string, file: string, variables: Variables = {}): PlacedTest[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const lineOf = (path: FieldPath): number => {
    const node = document.getIn(path, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return path.length ? lineOf(path.slice(0, -1)) : 1;
  };
  const mistake = (line: number, message: string) =>
    new InputError(`${file}:${line}: ${message}`, 'bad-tests');

  const [broken] = document.errors;
  if (broken) {
    const message =
      broken.code === 'MULTIPLE_DOCS' ? 'A test file is one YAML document' : broken.message;
    throw mistake(lineCounter.linePos(broken.pos[0]).line, `${message}.`);
  }
  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    throw mistake(1, `${error instanceof Error ? error.message : 'It is not valid YAML'}.`);
  }
  const version = valueAt(data, ['version']) ?? TEST_FORMAT;
  if (String(version) !== String(TEST_FORMAT))
    throw mistake(
      lineOf(['version']),
      `This routescope reads test files of version ${TEST_FORMAT}, not ${JSON.stringify(version)}.`,
    );
  const base = isMapping(data) ? ['requests'] : [];
  const entries = valueAt(data, base);
  if (!Array.isArray(entries) || !entries.length)
    throw mistake(
      lineOf(base),
      'There are no tests. Write a list of requests, each with "url" and "expect", bare or under "requests".',
    );

  return entries.map((entry: unknown, position) => {
    const at = [...base, position];
    const { data: test, error } = testSchema.safeParse(entry);
    if (!test) {
      const [path, what] = explain(entry, error.issues);
      throw mistake(lineOf([...at, ...path]), `${formatField([...at, ...path])}: ${what}`);
    }
    try {
      const filled = withVariables(test, variables);
      parseRequest(filled);
      return { ...filled, line: lineOf(at) };
    } catch (fault) {
      throw isInputError(fault) ? mistake(lineOf(at), fault.message) : fault;
    }
  });
}

/** A misspelt key comes first, since it is the reason why the right one is missing. */
function explain(entry: unknown, issues: readonly z.core.$ZodIssue[]): [FieldPath, string] {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = (issue?.path ?? []).map((key) => (typeof key === 'number' ? key : String(key)));
  if (issue?.code !== 'unrecognized_keys') {
    const isAbsent = valueAt(entry, path) === undefined;
    return [path, isAbsent ? 'it is missing.' : `${issue?.message.replace(/^Invalid \w+: /, '')}.`];
  }
  const [key = ''] = issue.keys;
  const [near] = TEST_KEYS.includes(key) ? [] : nearNames(key, TEST_KEYS);
  return [[...path, key], `there is no such key here.${near ? ` Did you mean "${near}"?` : ''}`];
}

function withVariables(test: Test, variables: Variables): Test {
  const fill = (_: string, name: string) => {
    const value = variables[name];
    if (value === undefined) throw new InputError(`The environment variable ${name} is not set.`);
    return value;
  };
  const headers = Object.entries(test.headers ?? {}).map(([name, value]) => [
    name,
    value.replace(VARIABLE, fill),
  ]);
  return {
    ...test,
    url: test.url.replace(VARIABLE, fill),
    ...(test.headers && { headers: Object.fromEntries(headers) }),
  };
}
