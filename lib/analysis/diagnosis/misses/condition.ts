import { nearNames } from '@/lib/base/text/nearest';
import type { Condition, Match, Test } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { isSecretName } from '@/lib/objects/manifests/mask';
import { label } from '@/lib/objects/snapshot/id';
import { describeCondition, describeMatch } from '@/lib/routing/match/describe';
import { passes } from '@/lib/routing/match/holds';
import { isSameRule } from '@/lib/routing/walk/served';
import type { Scene } from '../suspect';
import { hostMiss } from './host';
import { type Change, DOUBT, type Miss, originIn, ruleFault } from './miss';
import { pathMiss } from './path';

/** How a request misses one part of a match. Undefined: so widely that the rule is somebody else's. */
export function conditionMiss(scene: Scene, rule: Rule, part: Match): Miss | undefined {
  if (part.type !== 'condition')
    return part.type === 'not' ? exclusion(scene, rule, part) : undefined;
  switch (part.subject) {
    case 'host':
    case 'sni': {
      const miss = hostMiss(scene, rule, part);
      return miss && { about: 'host', ...miss };
    }
    case 'path':
      return pathMiss(scene, rule, part);
    case 'method':
      return methodMiss(scene, rule, part);
    case 'header':
    case 'query':
    case 'cookie':
      return pairMiss(scene, rule, part);
    case 'client':
    case 'alpn':
      return exclusion(scene, rule, part);
  }
}

function exclusion(scene: Scene, rule: Rule, part: Match): Miss {
  const message = `${label(rule.route)} leaves this request out, since it asks for ${describeMatch(part)}.`;
  return {
    doubt: DOUBT.possible,
    fault: () => ruleFault(scene, rule, 'condition-not-met', rule.origin, message),
  };
}

function methodMiss(scene: Scene, rule: Rule, condition: Condition): Miss {
  const { method } = scene.journey.call;
  const preflight =
    method === 'OPTIONS' ? ' A browser sends OPTIONS before a cross-origin request.' : '';
  const message = `${label(rule.route)} would match, but takes only ${describeCondition(condition)}, and this is ${method}.${preflight}`;
  return {
    doubt: DOUBT.likely,
    about: 'condition',
    fault: () =>
      ruleFault(scene, rule, 'condition-not-met', originIn(rule, condition), message, (api, site) =>
        api.addMethod?.(site, condition, method),
      ),
  };
}

/** The request's own values are never repeated, and a demand for a credential is never reworded. */
function pairMiss(scene: Scene, rule: Rule, condition: Condition): Miss {
  const { call, facts } = scene.journey;
  const { subject, name = '', test } = condition;
  const sent =
    subject === 'query' ? [...new URLSearchParams(call.query).keys()] : [...call.headers.keys()];
  const [own] = facts.valuesFor(condition);
  const [alias] = own === undefined && subject !== 'cookie' ? nearNames(name, sent) : [];
  const [value] = alias ? facts.valuesFor({ ...condition, name: alias }) : [own];
  const wanted = 'value' in test ? test.value : '';
  if (own !== undefined && isRegexAsText(scene, test, own))
    return regexAsText(scene, rule, condition);
  const isClose =
    value !== undefined &&
    (value === wanted || nearNames(wanted, [value]).length > 0) &&
    !/\d/.test(differing(wanted, value));

  const has = alias
    ? `has ${alias} in its place`
    : own === undefined
      ? `has no such ${subject === 'query' ? 'parameter' : subject}`
      : own.toLowerCase() === wanted.toLowerCase()
        ? 'writes the value in another case'
        : 'has another value';
  const message = `${label(rule.route)} would match, but asks for ${describeCondition(condition)}, and the request ${has}.`;
  const rewording: Change[] =
    isClose && !isSecretName(name)
      ? [(api, site) => api.replacePair?.(site, condition, alias ?? name, value)]
      : [];
  return {
    doubt: isClose ? DOUBT.near : own === undefined ? DOUBT.possible : DOUBT.likely,
    about: 'condition',
    yields: (other) => isSameRule(other, rule),
    fault: () =>
      ruleFault(scene, rule, 'condition-not-met', originIn(rule, condition), message, ...rewording),
  };
}

function isRegexAsText({ model }: Scene, test: Test, sent: string): boolean {
  if (test.kind !== 'exact' || !/\.[*+]|^\^|\$$|\(.*\|.*\)/.test(test.value)) return false;
  const regex = { kind: 'regex', value: test.value, anchor: 'both', flavour: 're2' } as const;
  return passes(regex, sent, model.runtime) === true;
}

function regexAsText(scene: Scene, rule: Rule, condition: Condition): Miss {
  const message = `${label(rule.route)} would match, but compares ${condition.subject} ${condition.name} letter by letter with what is written as a regex.`;
  return {
    doubt: DOUBT.slight,
    isMistake: true,
    yields: (other) => isSameRule(other, rule),
    fault: () =>
      ruleFault(scene, rule, 'condition-not-met', originIn(rule, condition), message, (api, site) =>
        api.readAsRegex?.(site, condition),
      ),
  };
}

/** The characters of `a` that `b` has not at the same place: `v1` and `v2` differ by a digit. */
function differing(a: string, b: string): string {
  return [...a].filter((character, position) => character !== b[position]).join('');
}
