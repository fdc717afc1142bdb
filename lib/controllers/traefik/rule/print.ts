import type { Condition, Match, Test } from '@/lib/model/match';
import { quoteRegex } from '@/lib/routing/match/regex';
import type { Grammar } from './matchers';

type Printed = { text: string; loose?: 'all' | 'any' } | undefined;

const HTTP_V3: Grammar = { syntax: 'v3', layer: 'http' };

/** A Match as the text of a rule. Undefined if that grammar can't say it. */
export function printRule(match: Match, grammar = HTTP_V3): string | undefined {
  return print(match, grammar)?.text;
}

/** The same, in parentheses if it has more than one matcher. */
export function printOperand(match: Match, grammar: Grammar): string | undefined {
  const printed = print(match, grammar);
  return printed?.loose ? `(${printed.text})` : printed?.text;
}

export function matcherText(name: string, ...values: string[]): string {
  const quoted = (value: string) => (/[`\r]/.test(value) ? JSON.stringify(value) : `\`${value}\``);
  return `${name}(${values.map(quoted).join(', ')})`;
}

function print(match: Match, grammar: Grammar): Printed {
  if (match.type === 'condition') return printCondition(match, grammar);
  if (match.type === 'not') {
    const operand = printOperand(match.of, grammar);
    return operand === undefined ? undefined : { text: `!${operand}` };
  }
  const { type, of } = match;
  if (!of.length) {
    const all = grammar.layer === 'http' ? 'PathPrefix(`/`)' : 'HostSNI(`*`)';
    return { text: type === 'all' ? all : `!${all}` };
  }
  const parts = of.flatMap((part) => print(part, grammar) ?? []);
  if (parts.length < of.length) return undefined;
  if (parts.length === 1) return parts[0];
  const texts = parts.map(({ text, loose }) => (loose && loose !== type ? `(${text})` : text));
  return { text: texts.join(type === 'all' ? ' && ' : ' || '), loose: type };
}

function printCondition(condition: Condition, grammar: Grammar): Printed {
  const { subject, test } = condition;
  if (subject === 'path' && test.kind === 'segments') {
    const stem = test.value.replace(/\/+$/, '');
    const below = matcherText('PathPrefix', `${stem}/`);
    return stem
      ? { text: `${matcherText('Path', stem)} || ${below}`, loose: 'any' }
      : { text: below };
  }
  const isForStream = subject === 'sni' || subject === 'alpn';
  if (subject !== 'client' && isForStream !== (grammar.layer === 'stream')) return undefined;
  const [name, ...values] = matcherFor(condition, grammar) ?? [];
  return name ? { text: matcherText(name, ...values) } : undefined;
}

function matcherFor({ subject, name = '', test }: Condition, grammar: Grammar) {
  const isV2 = grammar.syntax === 'v2';
  const literal = test.kind === 'exact' ? test.value : undefined;
  const whole = () => `{any:${wholePattern(patternOf(test))}}`;
  switch (subject) {
    case 'host':
    case 'sni': {
      const matcher = subject === 'host' ? 'Host' : 'HostSNI';
      const isNative = test.kind === 'wildcard' && test.depth === 'one' && grammar.wildcards;
      if (test.kind === 'exact' || (isNative && !isV2)) return [matcher, test.value];
      return [`${matcher}Regexp`, isV2 ? whole() : patternOf(test)];
    }
    case 'path': {
      if (test.kind === 'exact') return ['Path', test.value];
      if (test.kind === 'prefix') return ['PathPrefix', test.value];
      if (!isV2) return ['PathRegexp', patternOf(test)];
      // A version 2 path starts with a literal slash.
      const pattern = wholePattern(patternOf(test));
      return /^\/(?![*+?{])/.test(pattern) ? ['Path', `/{any:${pattern.slice(1)}}`] : undefined;
    }
    case 'header': {
      const matcher = isV2 ? 'Headers' : 'Header';
      return literal ? [matcher, name, literal] : [`${matcher}Regexp`, name, patternOf(test)];
    }
    case 'query':
      if (isV2) return ['Query', `${name}=${literal || whole()}`];
      if (literal === '') return ['Query', name];
      return literal ? ['Query', name, literal] : ['QueryRegexp', name, patternOf(test)];
    case 'cookie': {
      const pattern = `(^|;\\s*)${quoteRegex(name)}=${wholePattern(patternOf(test))}(;|$)`;
      return [isV2 ? 'HeadersRegexp' : 'HeaderRegexp', 'Cookie', pattern];
    }
    case 'method':
      return literal ? ['Method', literal] : undefined;
    case 'alpn':
      return literal ? ['ALPN', literal] : undefined;
    case 'client':
      return test.kind === 'cidr' || test.kind === 'exact' ? ['ClientIP', test.value] : undefined;
  }
}

/** A regex that Traefik, which anchors none, tries to the same effect. */
function patternOf(test: Test): string {
  switch (test.kind) {
    case 'present':
      return '.*';
    case 'exact':
    case 'cidr':
      return `^${quoteRegex(test.value)}$`;
    case 'prefix':
      return `^${quoteRegex(test.value)}`;
    case 'segments':
      return `^${quoteRegex(test.value.replace(/\/+$/, ''))}(/|$)`;
    case 'wildcard':
      return `^${test.depth === 'one' ? '[^.]+' : '.+'}${quoteRegex(test.value.slice(1))}$`;
    case 'regex': {
      const { value, anchor, ignoreCase } = test;
      const flags = ignoreCase ? '(?i)' : '';
      if (anchor === 'both') return `${flags}^${value.includes('|') ? `(?:${value})` : value}$`;
      return `${flags}${anchor === 'start' ? '^' : ''}${value}`;
    }
  }
}

/** The same regex for a place where it must match all of the text. */
function wholePattern(pattern: string): string {
  if (pattern.includes('|') || pattern.startsWith('(?')) return `.*(?:${pattern}).*`;
  const started = pattern.startsWith('^') ? pattern.slice(1) : `.*${pattern}`;
  return /(?<!\\)\$$/.test(started) ? started.slice(0, -1) : `${started}.*`;
}
