import { counted } from '@/lib/base/text/sentence';
import type { Severity } from '@/lib/model/fault';
import { required } from '@/lib/model/match';
import { stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { targetOf } from '@/lib/routing/filters/exchange';
import type { FilterRun } from '@/lib/routing/filters/run';
import { compileRe2, execRegex } from '@/lib/routing/match/regex';
import { isServed } from '@/lib/routing/walk/served';
import { asKnown } from '../known-fault';
import { DOUBT, originIn, ruleFault } from '../misses/miss';
import type { Scene, Suspect } from '../suspect';

const CAPTURE = /(?:\$|%24|\\|%5C)(?:\{|%7B)?\d/i;

interface Slip {
  code: string;
  severity: Severity;
  /** Completes "…rewrites /a to /b". */
  why: string;
}

const slips: readonly ((run: FilterRun, rule: Rule) => Slip | undefined)[] = [
  literalCapture,
  missingGroup,
  unusedGroup,
  wholePathReplaced,
  prefixWithoutSlash,
];

/** A rewrite that does something other than its author can have meant. */
export function badRewrites(scene: Scene): Suspect[] {
  const { winner, runs, deliveries } = scene.journey;
  if (!winner || !isServed(scene.journey)) return [];
  return [...runs, ...deliveries.flatMap((one) => one.runs)].flatMap((run) => {
    const [slip] = slips.flatMap((slipIn) => slipIn(run, winner) ?? []);
    if (!slip) return [];
    const { filter, before, after, answer } = run;
    const does = answer?.location
      ? `redirects ${before.path} to ${answer.location}`
      : before.path === after.path
        ? `leaves ${before.path} as it is`
        : `rewrites ${before.path} to ${targetOf({ path: after.path })}`;
    const message = `${label(filter.origin.object)} ${does}, ${slip.why}`;
    const fault = ruleFault(scene, winner, slip.code, filter.origin, message, (api, site) =>
      api.keepRestOfPath?.(site, filter),
    );
    const own = { ...fault, stage: 'filter', severity: slip.severity } as const;
    const places = [
      filter.origin,
      ...required(winner.match, 'path').map((one) => originIn(winner, one)),
    ];
    return { fault: asKnown(scene.model, own, places), meant: winner, doubt: DOUBT.slight };
  });
}

function changeOf({ filter }: Pick<FilterRun, 'filter'>) {
  return filter.type === 'rewrite' ? filter.path : undefined;
}

function literalCapture({ filter, before, after, answer }: FilterRun): Slip | undefined {
  const result = answer?.location ?? (filter.type === 'rewrite' ? after.path : '');
  const [capture] = CAPTURE.test(targetOf(before)) ? [] : (CAPTURE.exec(result) ?? []);
  if (!capture) return undefined;
  const change = changeOf({ filter });
  const written =
    filter.type === 'redirect-pattern'
      ? filter.replacement
      : change && 'value' in change
        ? change.value
        : '';
  const fillsIn = filter.type === 'redirect-pattern' || change?.kind === 'substitute';
  const why =
    fillsIn && written.includes('$$')
      ? 'since $$ stands for a plain $. Only Docker Compose needs it doubled.'
      : 'since this kind of filter knows no capture groups and sends the text as it is written.';
  return { code: 'rewrite-literal-capture', severity: 'warning', why };
}

function templateOf(run: FilterRun) {
  const change = changeOf(run);
  if (change?.kind !== 'template' && change?.kind !== 'substitute') return undefined;
  const compiled = compileRe2(change.pattern.value);
  const groups = execRegex(change.pattern, run.before.path, run.before.runtime);
  if (typeof compiled === 'string' || !groups || /\$\{?[a-z]/i.test(change.value)) return undefined;
  const used = [...change.value.matchAll(/\$\{?(\d)/g)].map(([, number]) => Number(number));
  return { pattern: change.pattern.value, count: compiled.groupCount(), groups, used };
}

function missingGroup(run: FilterRun): Slip | undefined {
  const { pattern = '', count = 0, used = [] } = templateOf(run) ?? {};
  const missing = used.find((number) => number > count);
  if (!missing) return undefined;
  const has = count ? `only ${counted(count, 'capture group')}` : 'no capture group';
  const why = `since it uses $${missing} and the path ${pattern} has ${has}.`;
  return {
    code: 'rewrite-drops-path',
    severity: 'warning',
    why,
  };
}

/** The last group holds the rest of the path, and the target takes only a separator or nothing. */
function unusedGroup(run: FilterRun): Slip | undefined {
  const template = templateOf(run);
  if (!template?.count || template.used.includes(template.count)) return undefined;
  const { pattern, count, groups, used } = template;
  const isRest = /\.[*+]\)\$?$/.test(pattern) && (groups[count]?.length ?? 0) > 0;
  if (!isRest || used.some((number) => (groups[number]?.length ?? 0) > 1)) return undefined;
  return {
    code: 'rewrite-drops-path',
    severity: 'warning',
    why: `since the rest of the path is in $${count}, which it does not use.`,
  };
}

function wholePathReplaced(run: FilterRun, rule: Rule): Slip | undefined {
  const change = changeOf(run);
  const isFixed =
    change?.kind === 'full' || (change?.kind === 'template' && !change.value.includes('$'));
  const path = run.before.path.toLowerCase().replace(/\/$/, '');
  if (!isFixed || run.before.path === run.after.path || stemsOf(rule.match).includes(path))
    return undefined;
  // A fixed page, such as /index.html, is a likely aim; a bare folder is not.
  const isFolder =
    change.kind === 'full' ? change.value.endsWith('/') : !change.value.includes('.');
  const severity = isFolder ? 'warning' : 'info';
  return {
    code: 'rewrite-drops-path',
    severity,
    why: 'since it replaces the whole path, not only the prefix that matched.',
  };
}

function prefixWithoutSlash(run: FilterRun): Slip | undefined {
  const change = changeOf(run);
  const { path } = run.before;
  const prefix =
    change?.kind === 'strip' && change.prefixes.find((one) => one && path.startsWith(`/${one}`));
  if (!prefix || path !== run.after.path) return undefined;
  const why = `since its prefix ${prefix} lacks the first slash.`;
  return { code: 'rewrite-never-applies', severity: 'warning', why };
}
