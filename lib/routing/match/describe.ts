import { allOf, type Condition, conjuncts, type Match, type Test } from '@/lib/model/match';
import { maskHeaderValue } from '@/lib/objects/manifests/mask';

/** A match in words: `prefix /api and header X-Env = beta`. */
export function describeMatch(match: Match): string {
  switch (match.type) {
    case 'condition':
      return describeCondition(match);
    case 'not':
      return `not ${operand(match.of)}`;
    case 'all':
      return match.of.map(operand).join(' and ') || 'any request';
    case 'any':
      return match.of.map(operand).join(' or ') || 'no request';
  }
}

/** What is left of a match where its host is already shown. */
export function withoutHost(match: Match): Match {
  return allOf(...conjuncts(match).filter((part) => !namesHosts(part)));
}

function namesHosts(match: Match): boolean {
  if (match.type === 'any') return match.of.length > 0 && match.of.every(namesHosts);
  if (match.type !== 'condition' || match.test.kind === 'regex') return false;
  return match.subject === 'host' || match.subject === 'sni';
}

function operand(match: Match): string {
  const compound = (match.type === 'all' || match.type === 'any') && match.of.length > 1;
  return compound ? `(${describeMatch(match)})` : describeMatch(match);
}

export function describeCondition({ subject, name, test }: Condition): string {
  if (subject === 'path') return describePath(test);
  const what = name === undefined ? subject : `${subject} ${name}`;
  if (test.kind === 'present') return `${what} is present`;
  const value = name === undefined ? test.value : maskHeaderValue(name, test.value);
  if (test.kind === 'regex') return `${what} ~ ${value}`;
  if (test.kind === 'cidr') return `${what} in ${value}`;
  return name === undefined ? `${what} ${value}` : `${what} = ${value}`;
}

function describePath(test: Test): string {
  switch (test.kind) {
    case 'exact':
      return `exactly ${test.value}`;
    case 'segments':
      return `prefix ${test.value}`;
    case 'prefix':
      return `starts with ${test.value}`;
    case 'regex':
      return `regex ${test.value}`;
    default:
      return 'any path';
  }
}
