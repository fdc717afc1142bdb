import type { Filter, PathChange } from '@/lib/model/filter';
import { faultsIn, type Fragment } from '@/lib/model/fragment';
import { required } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { compileRe2 } from '@/lib/routing/match/regex';
import { sampleRequests } from '@/lib/routing/walk/sample';
import { type Flaw, warning } from '../flaw';
import type { Survey } from '../survey';

type Mistake = (change: PathChange, rule: Rule) => { code: string; what: string } | undefined;

const CAPTURE = /\$\{?(\d)\}?|\\(\d)/g;

const literalCapture: Mistake = (change) => {
  if (change.kind !== 'full' && change.kind !== 'prefix') return undefined;
  const [written] = change.value.match(CAPTURE) ?? [];
  if (!written) return undefined;
  return {
    code: 'rewrite-literal-capture',
    what: `changes the path to ${change.value}, but this filter fills in no captures, so ${written} is sent as it is written. Replace a prefix instead.`,
  };
};

const missingCapture: Mistake = (change) => {
  if (change.kind !== 'template' && change.kind !== 'substitute') return undefined;
  const compiled = compileRe2(change.pattern.value);
  if (typeof compiled === 'string') return undefined;
  const groups = compiled.groupCount();
  const missing = [...change.value.matchAll(CAPTURE)].find(([, n]) => Number(n) > groups);
  if (!missing) return undefined;
  return {
    code: 'rewrite-capture-missing',
    what: `rewrites the path to ${change.value}, but ${change.pattern.value} has no capture group ${missing[1]}. So ${missing[0]} is empty, and that part of every path is lost. Capture the rest of the path with (.*).`,
  };
};

/** To one fixed page may well be meant. To a folder, from a whole tree, is a prefix strip gone wrong. */
const wholePathDropped: Mistake = (change, rule) => {
  const isFixed =
    change.kind === 'full' || (change.kind === 'template' && !change.value.includes('$'));
  const [path] = required(rule.match, 'path');
  if (!isFixed || !path || path.test.kind === 'exact' || !rule.backends.length) return undefined;
  if (path.test.kind === 'regex' && /^[\w/^\\.-]*\??\$$/.test(path.test.value)) return undefined;
  if (change.kind === 'full' ? change.value !== '/' : !change.value.endsWith('/')) return undefined;
  return {
    code: 'rewrite-drops-path',
    what: `rewrites every path that this rule takes to ${change.value}, so the backend can't tell its pages and assets apart. To strip only the prefix, keep the rest of the path.`,
  };
};

const doubledDollar: Mistake = (change) =>
  change.kind === 'substitute' && /\$\$\{?\d/.test(change.value)
    ? {
        code: 'rewrite-literal-capture',
        what: `changes the path to ${change.value}, in which $$ stands for a plain $, so no capture is filled in. Write $ once.`,
      }
    : undefined;

/** The usual `(/|$)(.*)` has the rest of the path in its second group. */
const separatorOnly: Mistake = (change) => {
  if (change.kind !== 'template' && change.kind !== 'substitute') return undefined;
  const used = [...change.value.matchAll(CAPTURE)].map(([, n]) => n);
  if (!/^[^(]*\(\/\|\$\)\(\.\*\)\$?$/.test(change.pattern.value) || used.join() !== '1')
    return undefined;
  return {
    code: 'rewrite-drops-path',
    what: `rewrites the path to ${change.value}, but in ${change.pattern.value} the rest of the path is $2, so it is lost. Use $2.`,
  };
};

const withoutSlash: Mistake = (change) => {
  const prefix = change.kind === 'strip' && change.prefixes.find((one) => /^\w/.test(one));
  if (!prefix) return undefined;
  return {
    code: 'rewrite-never-applies',
    what: `never strips ${prefix}, since a path starts with a slash. Write /${prefix}.`,
  };
};

const mistakes = [
  literalCapture,
  doubledDollar,
  missingCapture,
  separatorOnly,
  wholePathDropped,
  withoutSlash,
];

export function rewrites(fragment: Fragment, { model }: Survey): readonly Flaw[] {
  const flaws: Flaw[] = [];
  for (const rule of fragment.rules) {
    if (rule.fault || rule.implicit) continue;
    for (const filter of filtersOf(rule)) {
      const change = (filter.type === 'rewrite' || filter.type === 'redirect') && filter.path;
      const [found] = change ? mistakes.flatMap((mistake) => mistake(change, rule) ?? []) : [];
      if (!found || isExplained(fragment)) continue;
      const deepest = [...sampleRequests(model, rule)].sort((a, b) => b.url.length - a.url.length);
      flaws.push(
        warning({
          code: found.code,
          origin: filter.origin,
          message: `${label(filter.origin.object)} ${found.what}`,
          affects: [rule.route],
          rule,
          request: deepest[0],
          diagnosed: true,
          root: { key: `${filter.origin.object} ${filter.origin.field}` },
        }),
      );
    }
  }
  return flaws;
}

function filtersOf({ filters, backends }: Rule): readonly Filter[] {
  const hasOwn = backends.some((backend) => backend.filters.length);
  return hasOwn ? [...filters, ...backends.flatMap((backend) => backend.filters)] : filters;
}

/** A compiler that knows the controller's own syntax has said it better. */
function isExplained(fragment: Fragment): boolean {
  return faultsIn(fragment).some(
    ({ code, severity }) => severity !== 'info' && code.startsWith('rewrite-'),
  );
}
