import type { Code, Fault } from '@/lib/model/fault';
import { conditionsIn, type Match } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { type Grammar, type ReadRule, readRule } from './read';
import { convertRule, isMisreadByV3, replaceCondition } from './rewrite';
import { mendRule, salvagedMatch } from './salvage';
import type { RuleError } from './tokens';

/** A rule as a router has it. With a `fault`, `match` is what it was meant to take. */
export type WrittenRule = Pick<Rule, 'match' | 'fault' | 'intended'> & Pick<ReadRule, 'calls'>;

export function writtenRule(text: string, grammar: Grammar, at: Origin): WrittenRule {
  const read = readRule(text, grammar, at.field);
  const { match, calls, error } = read;
  if (error) return { calls, ...unreadable(text, error, grammar, at) };
  const intended = placeholder(text, read, grammar, at) ?? literalStar(text, read, grammar, at);
  return { match, calls, intended };
}

function unreadable(text: string, error: RuleError, grammar: Grammar, at: Origin) {
  const converted = convertRule(text, grammar);
  const meant = converted ?? mendRule(text, grammar);
  const { start } = error.span;
  const before = text
    .slice(Math.max(0, start - 24), start)
    .replace(/\s+/g, ' ')
    .trim();
  const place = `character ${start + 1}${before && !converted ? `, after “${start > 24 ? '…' : ''}${before}”` : ''}`;
  const other = grammar.syntax === 'v3' ? 'v2' : 'v3';
  const lead = `Traefik drops a route of ${label(at.object)}, since its rule`;
  const fault: Fault = {
    code: converted ? 'rule-syntax-version' : 'rule-syntax',
    stage: 'rule',
    severity: 'error',
    origin: at,
    message: converted
      ? `${lead} is in ${other} syntax and is read as ${grammar.syntax}. At ${place}, ${error.message}. Rewrite it in ${grammar.syntax} syntax.`
      : `${lead} can't be read: ${error.message}. Correct it at ${place}.`,
    remedies: () =>
      meant
        ? [
            setting(
              converted ? `Rewrite the rule in ${grammar.syntax} syntax` : 'Correct the rule',
              at,
              meant,
            ),
          ]
        : [],
  };
  const match = meant ? meaning(meant, grammar, at) : salvagedMatch(text, grammar, at.field);
  return { fault, match };
}

function placeholder(text: string, { calls }: ReadRule, grammar: Grammar, at: Origin) {
  const call = grammar.syntax === 'v3' ? calls.find(isMisreadByV3) : undefined;
  const meant = call && convertRule(text, grammar);
  if (!call || !meant || meant === text) return undefined;
  const message = `${label(at.object)} has ${call.name === 'Query' ? 'a name=value pair' : 'a placeholder'} in ${text.slice(call.start, call.end)}, which Traefik 3 compares literally. That is v2 syntax: rewrite the matcher.`;
  return intention('rule-placeholder', message, meant, grammar, at);
}

function literalStar(text: string, { match }: ReadRule, grammar: Grammar, at: Origin) {
  for (const one of conditionsIn(match)) {
    const { subject, test } = one;
    if (subject !== 'host' || test.kind !== 'exact' || !test.value.startsWith('*.')) continue;
    const wildcard = { kind: 'wildcard', value: test.value, depth: 'one' } as const;
    const meant = replaceCondition(text, one, { ...one, test: wildcard }, grammar);
    const message = `${label(at.object)} asks for the host ${test.value}, whose star this Traefik compares literally. Use HostRegexp.`;
    if (meant) return intention('rule-literal-wildcard', message, meant, grammar, at);
  }
  return undefined;
}

function intention(code: Code, message: string, meant: string, grammar: Grammar, at: Origin) {
  const remedies = () => [setting('Rewrite the matcher', at, meant)];
  const fault: Fault = { code, stage: 'rule', severity: 'warning', origin: at, message, remedies };
  return { fault, match: meaning(meant, grammar, at) };
}

/** The text is not the one in the object, so its positions would mislead. */
function meaning(text: string, grammar: Grammar, at: Origin): Match {
  return rewritten(readRule(text, grammar).match, () => at.field);
}

/** A match that was read from generated text, with the fields that its conditions come from. */
export function rewritten(match: Match, fieldOf: (subject: string) => string): Match {
  if (match.type === 'condition')
    return { ...match, span: undefined, field: fieldOf(match.subject) };
  if (match.type === 'not') return { type: 'not', of: rewritten(match.of, fieldOf) };
  return { type: match.type, of: match.of.map((part) => rewritten(part, fieldOf)) };
}
