import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { type Fault, type Remedy, warning } from '@/lib/model/fault';
import { faultsIn, type Fragment } from '@/lib/model/fragment';
import { allOf, type Condition, conditionsIn, conjuncts } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { sampleRequest } from '@/lib/routing/walk/sample';
import type { CheckRun } from '../check-run';

const SUSPECT = /[*{([^$+\\:]/;

/** What the author took the path for. `/$metadata`, `/Items(1)` and `/v1/jobs:run` are real paths. */
const PATTERNS = [
  {
    what: 'a regular expression',
    sign: /\.[*+]|\([^)]*[|?+*\\[][^)]*\)|\[.+\][*+{]|\[\w-\w|^\/?\^|\$$|\\[dw.]/,
  },
  { what: 'a wildcard', sign: /\*/ },
  { what: 'a placeholder', sign: /\{[^}]+\}|\/:[a-z]\w*(\/|$)/i },
];

/** A path that is compared letter by letter, but written as a pattern. */
export function literalPatterns(fragment: Fragment, run: CheckRun): readonly Fault[] {
  const faults: Fault[] = [];
  for (const rule of fragment.rules) {
    if (rule.fault || rule.implicit || rule.intended) continue;
    for (const condition of conditionsIn(rule.match)) {
      const { subject, test, field = rule.origin.field } = condition;
      if (subject !== 'path' || test.kind === 'regex' || test.kind === 'present') continue;
      if (!SUSPECT.test(test.value)) continue;
      const origin = { object: rule.origin.object, field };
      const written = valueAt(run.object(origin.object)?.raw, parseField(field));
      // A controller may add a final slash to what is written.
      const isWhole = typeof written === 'string' && test.value.startsWith(written);
      const path = isWhole ? written : test.value;
      const pattern = PATTERNS.find(({ sign }) => sign.test(path));
      if (!pattern || isExplained(fragment, origin)) continue;
      faults.push(
        warning({
          code: 'path-is-literal',
          origin,
          message: `${label(origin.object)} has ${pattern.what} in the path ${path}, but this kind of match compares letter by letter, so only a URL with those very characters matches. Use a plain prefix, or a regex match.`,
          rule,
          request: sampleRequest(run.model, asMeant(rule, condition, path)),
          diagnosed: true,
          remedies: isWhole && test.kind !== 'exact' ? withoutTail(origin, path) : undefined,
        }),
      );
    }
  }
  return faults;
}

function isExplained(fragment: Fragment, { field }: Origin): boolean {
  return faultsIn(fragment).some(
    ({ origin, severity }) => severity !== 'info' && origin.field === field,
  );
}

/** The rule that its author had in mind. */
function asMeant(rule: Rule, condition: Condition, path: string): Rule {
  const value = path
    .replace(/\{\w+:([^}]+)\}/g, '($1)')
    .replace(/\{\w+\}|(?<=\/):\w+/g, '42')
    .replace(/(?<![.\])*])\*+/g, '.+');
  const test = { kind: 'regex', value, anchor: 'both', flavour: 're2' } as const;
  const parts = conjuncts(rule.match).map((one) =>
    one === condition ? { ...condition, test } : one,
  );
  return { ...rule, match: allOf(...parts) };
}

function withoutTail(origin: Origin, path: string): () => Remedy[] {
  const prefix = path.replace(/\/?(\*+|\.\*)$/, '') || '/';
  return () => (SUSPECT.test(prefix) ? [] : [setting(`Use the prefix ${prefix}`, origin, prefix)]);
}
