import type { z } from 'zod';
import { maskText } from '@/lib/base/credentials';
import { isMapping } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import { alternatives } from '@/lib/base/text/sentence';
import type { Objection } from '@/lib/objects/kinds/kind';
import { closest } from './suggest';
import { explainUnknownField } from './unknown-field';

type Issue = z.core.$ZodIssue;

const EXPECTED: Record<string, string> = {
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
  record: 'a mapping',
};

/** Values below these fields may be credentials, so messages don't repeat them. */
const DISCREET =
  /headers?$|modifier$|^(env|args|command|annotations|data|stringData|queryParams)$/i;
const MAX_QUOTED = 80;

/** Turns one of zod's issues into plain sentences, each at its field. */
export function explain(issue: Issue, root: z.ZodType): Objection[] {
  const path = issue.path.filter((key) => typeof key !== 'symbol');
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      field: formatField([...path, key]),
      message: explainUnknownField(root, path, key),
    }));
  }
  const isDiscreet = path.at(-1) !== 'name' && path.some((key) => DISCREET.test(String(key)));
  const message = sentence(issue, subjectOf(path), isDiscreet) + placeholderHint(issue.input);
  return [{ field: formatField(path), message }];
}

/** The last field's name, with its index if it has one: `hostnames[1]`. */
function subjectOf(path: FieldPath): string {
  const start = path.findLastIndex((key) => typeof key === 'string');
  const subject = path.slice(start).map((key) => (typeof key === 'number' ? `[${key}]` : key));
  return subject.join('');
}

function sentence(issue: Issue, subject: string, isDiscreet: boolean): string {
  const { input } = issue;
  const found = describe(input, isDiscreet);
  if (input === undefined && issue.code !== 'custom') {
    const choice = issue.code === 'invalid_value' ? ` Use ${alternatives(valuesOf(issue))}.` : '';
    return `${subject} is required.${choice}`;
  }
  switch (issue.code) {
    case 'invalid_type':
      return `${subject} must be ${EXPECTED[issue.expected]}, not ${found}.${typeHint(issue.expected, input)}`;
    case 'invalid_union':
      return `${subject} must be a whole number or text, not ${found}.`;
    case 'invalid_value': {
      const values = valuesOf(issue);
      const meant = typeof input === 'string' ? closest(input, values) : undefined;
      const hint = meant === input ? ' Remove the quotes.' : meant ? ` Did you mean ${meant}?` : '';
      return `${subject} must be ${alternatives(values)}, not ${found}.${hint}`;
    }
    case 'invalid_format':
      return `${subject} ${issue.message}. It is ${found}.`;
    case 'too_small':
      return typeof input === 'number'
        ? `${subject} must be at least ${issue.minimum}, not ${input}.`
        : `${subject} must not be empty.`;
    case 'too_big':
      if (typeof input === 'string')
        return `${subject} may have ${issue.maximum} characters, and has ${input.length}.`;
      if (Array.isArray(input))
        return `${subject} may have ${entries(issue.maximum)}, and has ${input.length}.`;
      return `${subject} must be at most ${issue.maximum}, not ${found}.`;
    case 'invalid_key':
      return issue.issues[0] ? sentence(issue.issues[0], 'A key', false) : issue.message;
    case 'custom':
      // `orEmpty` passes on the issue of the schema that it wraps.
      return issue.params?.issue
        ? sentence({ ...issue.params.issue, input }, subject, isDiscreet)
        : issue.message;
    default:
      return `${subject} is not valid.`;
  }
}

function valuesOf(issue: z.core.$ZodIssueInvalidValue): string[] {
  return issue.values.map(String).filter(Boolean);
}

function entries(count: number | bigint): string {
  return count === 1 ? 'one entry' : `${count} entries`;
}

function describe(value: unknown, isDiscreet: boolean): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  if (typeof value !== 'string')
    return isDiscreet && typeof value === 'number' ? 'a number' : String(value);
  if (isDiscreet) return 'text';
  const shown = maskText(value);
  return JSON.stringify(shown.length > MAX_QUOTED ? `${shown.slice(0, MAX_QUOTED)}…` : shown);
}

function typeHint(expected: string, input: unknown): string {
  if (expected === 'string' && typeof input === 'boolean') {
    return ' Put it in quotes: YAML also reads yes, no, on, off, y and n as true or false.';
  }
  if (expected === 'string' && typeof input === 'number') return ' Put it in quotes.';
  if (expected === 'array' && input !== null) return ' Start each entry with "- ".';
  if (EXPECTED[expected] === 'a mapping' && Array.isArray(input)) return ' Remove the "- ".';
  const isQuoted = expected === 'boolean' ? /^(true|false)$/ : /^-?\d+$/;
  const isScalar = expected === 'boolean' || expected === 'number';
  return isScalar && typeof input === 'string' && isQuoted.test(input) ? ' Remove the quotes.' : '';
}

function placeholderHint(input: unknown): string {
  return typeof input === 'string' && /\{\{|\$[{(]?[A-Z_]{2}|^<[\w -]+>/.test(input)
    ? ' It looks like a placeholder that was never filled in.'
    : '';
}
