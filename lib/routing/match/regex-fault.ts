import type { Fault } from '@/lib/model/fault';
import { conditionsIn, type Match } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import { label } from '@/lib/objects/snapshot/id';
import { regexError } from './regex';

/** The fault of a rule with a pattern that its proxy can't compile. */
export function invalidRegex(match: Match, rule: Origin): Fault | undefined {
  for (const { test, field = rule.field } of conditionsIn(match)) {
    const error = test.kind === 'regex' && regexError(test);
    if (!error) continue;
    const engine =
      test.flavour === 're2'
        ? ' The proxy uses RE2, which has no look-around and no back-references.'
        : '';
    return {
      code: 'regex-invalid',
      stage: 'rule',
      severity: 'error',
      origin: { object: rule.object, field },
      message: `A rule of ${label(rule.object)} is dropped, since ${test.value} is no valid regex (${error}).${engine}`,
    };
  }
  return undefined;
}
