import type { Grammar } from '../rule/matchers';
import { callsIn, type Expression, parseRule } from '../rule/parse';
import { matcherText } from '../rule/print';
import { RuleError, type Token, tokensOf } from '../rule/tokens';

export type Syntax = Grammar['syntax'];

export interface Paths {
  prefixes: string[];
  exact: string[];
}

/** What a Traefik rule asks for, as a form says it. A part is absent where only the text can say it. */
export interface MatchParts {
  hosts?: string[];
  paths?: Paths;
  methods?: string[];
  headers?: Record<string, string>;
  /** The conditions that belong to no part, as they are written. */
  rest: string[];
}

/** In the order in which a rule usually has them. */
const PARTS = ['hosts', 'paths', 'methods', 'headers'] as const;
type PartName = (typeof PARTS)[number];

/** One operand of the rule's outermost `&&`. */
interface Term {
  text: string;
  /** It has an `||` outside parentheses. */
  loose: boolean;
  expression: Expression;
  /** The part that holds all of it. */
  part?: PartName;
}

const MATCHERS: Record<PartName, RegExp> = {
  hosts: /^Host$/i,
  paths: /^Path(Prefix)?$/i,
  methods: /^Method$/i,
  headers: /^Headers?$/i,
};

export function readMatch(rule: string): MatchParts {
  const terms = termsOf(rule);
  if (!terms) return { rest: [rule] };
  const rest = terms.filter(({ part }) => !part);
  const calls = (part: PartName) =>
    terms.filter((term) => term.part === part).flatMap(({ expression }) => callsIn(expression));
  const values = (part: PartName, matcher = MATCHERS[part]) =>
    calls(part).flatMap(({ name, values }) => (matcher.test(name) ? values : []));
  // An empty box reads as "any", which is untrue where the rest of the rule narrows it down.
  const isSaid = (part: PartName, stem: string) =>
    calls(part).length > 0 ||
    !rest.some(
      ({ expression }) =>
        expression.type !== 'not' &&
        callsIn(expression).some(({ name }) => name.toLowerCase().startsWith(stem)),
    );
  const paths = { prefixes: values('paths', /^PathPrefix$/i), exact: values('paths', /^Path$/i) };
  const headers = calls('headers').map(({ values: [name = '', value = ''] }) => [name, value]);
  return {
    hosts: isSaid('hosts', 'host') ? values('hosts') : undefined,
    paths: isSaid('paths', 'path') ? paths : undefined,
    methods: isSaid('methods', 'method') ? values('methods') : undefined,
    headers: Object.fromEntries(headers),
    rest: rest.map(({ text }) => text),
  };
}

/** For a narrow row. The hosts come last, since a route's rules mostly share them. */
export function briefMatch(rule: string): string {
  const { hosts = [], paths, methods = [], headers = {}, rest } = readMatch(rule);
  const places = [...(paths?.prefixes ?? []), ...(paths?.exact ?? []).map((path) => `= ${path}`)];
  const conditions = [
    methods.join(', '),
    places.join(', '),
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    ...rest,
  ];
  return [conditions.filter(Boolean).join(' '), hosts.join(', ')].filter(Boolean).join(' on ');
}

export const withHosts = (rule: string, hosts: readonly string[]) =>
  withPart(rule, 'hosts', anyOf(hosts.map((host) => matcherText('Host', host))));

export const withPaths = (rule: string, paths: Paths) => withPart(rule, 'paths', pathTerms(paths));

export const withMethods = (rule: string, methods: readonly string[]) =>
  withPart(rule, 'methods', anyOf(methods.map((method) => matcherText('Method', method))));

export function withHeaders(rule: string, headers: Record<string, string>, syntax: Syntax): string {
  const matcher = syntax === 'v2' ? 'Headers' : 'Header';
  const terms = Object.entries(headers).map(([name, value]) => ({
    text: matcherText(matcher, name, value),
    loose: false,
  }));
  return withPart(rule, 'headers', terms);
}

/** The rule, for only those of its requests that have one of these paths. */
export function onlyPaths(rule: string, paths: Paths): string {
  return joined([...operandsOf(rule), ...pathTerms(paths)]);
}

/** The rule, for only those of its requests that have none of these paths. */
export function exceptPaths(rule: string, paths: Paths): string {
  const negated = pathTerms(paths).map((term) => ({ text: `!${operand(term)}`, loose: false }));
  return joined([...operandsOf(rule), ...negated]);
}

/** What the rule asks of the host, and nothing else. Empty where it takes every host. */
export function hostsOnly(rule: string): string {
  const isHost = ({ name }: { name: string }) => /^Host/i.test(name);
  const terms = termsOf(rule) ?? [];
  const own = terms.filter(({ expression }) => callsIn(expression).every(isHost));
  if (own.length) return joined(own);
  const calls = terms.flatMap(({ expression }) => callsIn(expression)).filter(isHost);
  return joined(anyOf([...new Set(calls.map(({ name, values }) => matcherText(name, ...values)))]));
}

type Operand = Pick<Term, 'text' | 'loose' | 'part'>;

const operandsOf = (rule: string): Operand[] => termsOf(rule) ?? [{ text: rule, loose: true }];

const operand = ({ text, loose }: Operand) => (loose ? `(${text})` : text);

function joined(terms: readonly Operand[]): string {
  return terms.map((term) => (terms.length > 1 ? operand(term) : term.text)).join(' && ');
}

/** Both syntaxes read `||`, while only the older takes several values in one matcher. */
function anyOf(calls: readonly string[]): Operand[] {
  return calls.length ? [{ text: calls.join(' || '), loose: calls.length > 1 }] : [];
}

function pathTerms({ exact, prefixes }: Paths): Operand[] {
  return anyOf([
    ...exact.map((path) => matcherText('Path', path)),
    ...prefixes.map((path) => matcherText('PathPrefix', path)),
  ]);
}

/** The other terms keep their text and their order. */
function withPart(rule: string, part: PartName, replacement: readonly Operand[]): string {
  const terms = operandsOf(rule);
  const earlier = PARTS.slice(0, PARTS.indexOf(part));
  const own = terms.findIndex((term) => term.part === part);
  const after = terms.findLastIndex((term) =>
    term.part ? earlier.includes(term.part) : term.text.startsWith('Host'),
  );
  const place = own >= 0 ? own : part === 'hosts' ? 0 : after + 1;
  return joined(terms.filter((term) => term.part !== part).toSpliced(place, 0, ...replacement));
}

/** Undefined where the rule can't be read, or has comments that taking it apart would lose. */
function termsOf(rule: string): Term[] | undefined {
  if (!rule.trim()) return [];
  try {
    parseRule(rule);
  } catch (error) {
    if (error instanceof RuleError) return undefined;
    throw error;
  }
  const tokens = tokensOf(rule);
  const gaps = tokens.map(({ end }, index) => rule.slice(end, tokens[index + 1]?.start));
  if ([rule.slice(0, tokens[0]?.start), ...gaps].some((gap) => gap.trim())) return undefined;

  const operators = outermostOperators(tokens);
  const loose = operators.some(({ type }) => type === '||');
  const cuts = loose ? [] : operators;
  const seen = new Set<string>();
  return [0, ...cuts.map(({ end }) => end)].map((start, index) => {
    const text = rule.slice(start, cuts[index]?.start).trim();
    const expression = parseRule(text);
    const part = partOf(expression);
    // A box lists alternatives, so it can't hold a second condition that must be met as well.
    const key = `${part} ${part === 'headers' ? callsIn(expression)[0]?.values[0] : ''}`;
    const isFirst = !seen.has(key);
    seen.add(key);
    return { text, loose, expression, part: isFirst ? part : undefined };
  });
}

function outermostOperators(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ type }) => {
    depth += Number(type === '(') - Number(type === ')');
    return !depth && (type === '&&' || type === '||');
  });
}

function partOf(expression: Expression): PartName | undefined {
  if (expression.type === 'any') {
    const [first, ...others] = expression.of.map(partOf);
    return first !== 'headers' && others.every((part) => part === first) ? first : undefined;
  }
  if (expression.type !== 'call') return undefined;
  const { name, values } = expression;
  const part = PARTS.find((each) => MATCHERS[each].test(name));
  // Boxes part their values by commas, and a header's name from its value by a colon.
  const fits =
    part === 'headers'
      ? values.length === 2 && !values[0]?.includes(':')
      : values.length > 0 && values.every((value) => value && !value.includes(','));
  return fits && values.every((value) => value === value.trim() && !value.includes('\n'))
    ? part
    : undefined;
}

/** What a Traefik rule asks for with one matcher. Nothing, while the rule is half typed. */
export function valuesAskedFor(matcher: string, rule: string): string[] {
  const valuesIn = (expression: Expression): string[] => {
    if (expression.type === 'not') return [];
    if (expression.type !== 'call') return expression.of.flatMap(valuesIn);
    return expression.name === matcher ? expression.values.filter(Boolean) : [];
  };
  try {
    return valuesIn(parseRule(rule));
  } catch (error) {
    if (error instanceof RuleError) return [];
    throw error;
  }
}
