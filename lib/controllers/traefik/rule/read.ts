import { nearNames } from '@/lib/base/text/nearest';
import { capitalized, listed } from '@/lib/base/text/sentence';
import { allOf, type Match, NEVER, type Span } from '@/lib/model/match';
import { type Grammar, MATCHERS } from './matchers';
import { callsIn, type Expression, type MatcherCall, parseRule } from './parse';
import { RuleError } from './tokens';

export type { Grammar } from './matchers';

export interface ReadRule {
  /** Each condition has its `span` in the text. NEVER if there is an error. */
  match: Match;
  /** Its matchers, under their usual names. Empty if it does not parse. */
  calls: MatcherCall[];
  error?: RuleError;
}

/** What Traefik makes of a rule's text. Never throws. `field` is where the text is written. */
export function readRule(text: string, grammar: Grammar, field?: string): ReadRule {
  let calls: MatcherCall[] = [];
  try {
    const expression = parseRule(text);
    calls = callsIn(expression).map((call) => ({ ...call, name: usualName(call.name) }));
    return { calls, match: meaningOf(expression, grammar, field) };
  } catch (error) {
    if (error instanceof RuleError) return { calls, match: NEVER, error };
    throw error;
  }
}

const NAMES = Object.values(MATCHERS).flatMap(({ v2, v3 }) => Object.keys({ ...v2, ...v3 }));
const SPELLINGS = new Map(
  NAMES.flatMap((name) =>
    [name, name.toLowerCase(), name.toUpperCase(), capitalized(name.toLowerCase())].map(
      (spelling) => [spelling, name],
    ),
  ),
);

function usualName(written: string): string {
  return SPELLINGS.get(written) ?? written;
}

export function isMatcher(name: string): boolean {
  return SPELLINGS.has(name);
}

function meaningOf(expression: Expression, grammar: Grammar, field?: string): Match {
  const of = (part: Expression) => meaningOf(part, grammar, field);
  switch (expression.type) {
    case 'all':
      return allOf({ type: 'all', of: expression.of.map(of) });
    case 'any':
      return { type: 'any', of: expression.of.map(of) };
    case 'not':
      return { type: 'not', of: of(expression.of) };
    case 'call': {
      const span = { start: expression.start, end: expression.end };
      return located(meaningOfCall(expression, grammar), span, field);
    }
  }
}

function meaningOfCall(call: MatcherCall, grammar: Grammar): Match {
  const matchers = MATCHERS[grammar.layer][grammar.syntax];
  const name = usualName(call.name);
  const matcher = Object.hasOwn(matchers, name) ? matchers[name] : undefined;
  if (!matcher) {
    const known = Object.keys(matchers);
    const [near] = nearNames(name, known);
    const hint = near ? `did you mean ${near}?` : `there are ${listed(known, 'and', 12)}`;
    throw new RuleError(`${call.name} is no matcher here (${hint})`, call);
  }
  const isEmpty = !call.values.length || call.values.includes('');
  const reading = isEmpty ? 'needs a value' : matcher(call.values, grammar);
  if (typeof reading === 'string') throw new RuleError(`${name} ${reading}`, call);
  return reading;
}

function located(match: Match, span: Span, field?: string): Match {
  if (match.type === 'condition')
    return {
      type: 'condition',
      subject: match.subject,
      name: match.name,
      test: match.test,
      field,
      span,
    };
  if (match.type === 'not') return { type: 'not', of: located(match.of, span, field) };
  return { type: match.type, of: match.of.map((part) => located(part, span, field)) };
}
