import { headerName, METHODS } from '@/lib/apis/gateway-api/schemas/matches';
import { covers } from '@/lib/model/hostname';
import type { Condition, Regex, Test } from '@/lib/model/match';
import { hostname } from '@/lib/objects/schemas/values';
import { passes } from '@/lib/routing/match/holds';
import { compileRe2, quoteRegex } from '@/lib/routing/match/regex';
import { pathForms } from './paths';
import { hasChoice, type RegexStyle, searchPattern, withoutFlags } from './pattern';
import { EVERY_PATH, type Shape, type ValueShape } from './shape';

export interface Vocabulary {
  regex: RegexStyle;
  /** The names that a host regex is tried on. */
  hosts: readonly string[];
}

export const ANYTHING: Shape = { path: EVERY_PATH };

export function otherMethods(test: Test): Shape[] {
  return METHODS.filter((method) => !passes(test, method, {})).map((method) => ({
    ...ANYTHING,
    method,
  }));
}

/** The shapes that between them take what one condition takes. */
export function shapesOf(
  { subject, name = '', test }: Condition,
  { regex, hosts }: Vocabulary,
): Shape[] | undefined {
  const isHost = subject === 'host' || subject === 'sni';
  const needsPcre = test.kind === 'regex' && typeof compileRe2(test.value) === 'string';
  if (needsPcre && (isHost || regex.flavour !== 'pcre')) return undefined;
  switch (subject) {
    case 'host':
    case 'sni':
      return hostsFor(test, hosts)?.map((host) => ({ ...ANYTHING, host }));
    case 'path': {
      const [form] = pathForms(test);
      return form && [...form.plain, ...(form.extra ? [form.extra] : [])].map((path) => ({ path }));
    }
    case 'method': {
      const method = METHODS.find((one) => passes(test, one, {}));
      return method && [{ ...ANYTHING, method }];
    }
    case 'header':
    case 'query': {
      const value = headerName.safeParse(name).success && valueShape(name, test);
      return value
        ? [{ ...ANYTHING, [subject === 'header' ? 'headers' : 'queryParams']: [value] }]
        : undefined;
    }
    case 'cookie': {
      if (test.kind !== 'exact') return undefined;
      const value = `^(.*;\\s*)?${quoteRegex(`${name}=${test.value}`)}(;.*)?$`;
      return [{ ...ANYTHING, headers: [{ type: 'RegularExpression', name: 'Cookie', value }] }];
    }
    default:
      return undefined;
  }
}

function valueShape(name: string, test: Test): ValueShape | undefined {
  const pattern = (value: string) => ({ type: 'RegularExpression', name, value }) as const;
  if (test.kind === 'exact') return test.value ? { name, value: test.value } : pattern('^$');
  if (test.kind === 'present') return pattern('.*');
  return test.kind === 'regex' ? pattern(searchPattern(test)) : undefined;
}

/** An undefined name stands for every host. */
function hostsFor(test: Test, known: readonly string[]): (string | undefined)[] | undefined {
  if (test.kind === 'exact' || test.kind === 'wildcard')
    return hostname.safeParse(test.value).success ? [test.value] : undefined;
  if (test.kind !== 'regex') return undefined;
  const pattern = withoutFlags(searchPattern(test));
  if (/^\^?(\.[*+]|\((\?P<\w+>|\?:)?\.[*+]\))\$?$/.test(pattern)) return [undefined];
  const domain = domainOf(test, pattern);
  const names = known.filter((host) => passes(test, host, {}) && !(domain && covers(domain, host)));
  return domain ? [domain, ...names] : names.length ? names : undefined;
}

/** `*.example.com` for `^[a-z]+\.example\.com$`. */
function domainOf(test: Regex, pattern: string): string | undefined {
  const suffix = /[+*)\]](\\?\.[a-z\d-]+(?:\\?\.[a-z\d-]+)*)\$?$/
    .exec(pattern)?.[1]
    ?.replaceAll('\\', '');
  return suffix && !hasChoice(pattern) && passes(test, `anyname${suffix}`, {})
    ? `*${suffix}`
    : undefined;
}
