import { deepEqual } from '@/lib/base/collections/equal';
import { type Condition, conditionsIn, type Match, type Span } from '@/lib/model/match';
import type { MatcherCall } from './parse';
import { printOperand, printRule } from './print';
import { type Grammar, readRule } from './read';
import { hasPlaceholder } from './template';

/**
 * A rule in the other syntax. Only the matchers that need it change, so a half-converted rule is
 * finished. Undefined if it is valid in neither.
 */
export function convertRule(text: string, to: Grammar): string | undefined {
  const from: Grammar = { ...to, syntax: to.syntax === 'v3' ? 'v2' : 'v3' };
  const { calls } = readRule(text, to);
  const converted = replaceCalls(text, calls, (call) => {
    const written = text.slice(call.start, call.end);
    const isTemplate = to.syntax === 'v3' && isMisreadByV3(call);
    if (!isTemplate && !readRule(written, to).error) return undefined;
    const { match, error } = readRule(written, from);
    return error ? undefined : printIn(text, call, match, to);
  });
  return readRule(converted, to).error ? undefined : converted;
}

/** A version 2 rule in the syntax of version 3. */
export function upgradeRule(text: string, layer: Grammar['layer'] = 'http'): string | undefined {
  return convertRule(text, { syntax: 'v3', layer });
}

/** Whether a matcher has what version 3 takes literally: a placeholder, or a query's `name=value`. */
export function isMisreadByV3({ name, values }: MatcherCall): boolean {
  if (name === 'Query') return values.every((value) => value.includes('='));
  return /^(Path|PathPrefix|Host(SNI)?Regexp)$/.test(name) && values.some(hasPlaceholder);
}

/** A rule in which one condition, as `readRule` gave it, makes way for another match. */
export function replaceCondition(
  text: string,
  old: Condition,
  replacement: Match,
  grammar: Grammar,
): string | undefined {
  const { span } = old;
  if (!span) return undefined;
  const { match } = readRule(text.slice(span.start, span.end), grammar);
  const isOld = (one: Condition) => one.name === old.name && deepEqual(one.test, old.test);
  if (!conditionsIn(match).some(isOld)) return undefined;
  const swap = (part: Match): Match => {
    if (part.type === 'condition') return isOld(part) ? replacement : part;
    return part.type === 'not' ? part : { type: part.type, of: part.of.map(swap) };
  };
  const printed = printIn(text, span, swap(match), grammar);
  return printed && text.slice(0, span.start) + printed + text.slice(span.end);
}

function printIn(text: string, { start, end }: Span, match: Match, grammar: Grammar) {
  const isWhole = end - start === text.trim().length;
  return (isWhole ? printRule : printOperand)(match, grammar);
}

function replaceCalls(
  text: string,
  calls: readonly MatcherCall[],
  replacementFor: (call: MatcherCall) => string | undefined,
): string {
  let result = '';
  let from = 0;
  for (const call of calls) {
    const replacement = replacementFor(call);
    if (replacement === undefined) continue;
    result += text.slice(from, call.start) + replacement;
    from = call.end;
  }
  return result + text.slice(from);
}
