import { type Fault, warning } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { faultsIn, type Fragment } from '@/lib/model/fragment';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { rewriteMistakes } from '@/lib/routing/filters/rewrite-mistakes';
import { sampleRequests } from '@/lib/routing/walk/sample';
import type { CheckRun } from '../check-run';

export function rewrites(fragment: Fragment, { model }: CheckRun): readonly Fault[] {
  const faults: Fault[] = [];
  for (const rule of fragment.rules) {
    if (rule.fault || rule.implicit) continue;
    for (const filter of filtersOf(rule)) {
      const found = rewriteMistakes(filter, rule).find(({ inFinding }) => inFinding);
      if (!found || isExplained(fragment)) continue;
      const deepest = [...sampleRequests(model, rule)].sort((a, b) => b.url.length - a.url.length);
      faults.push(
        warning({
          code: found.code,
          origin: filter.origin,
          message: `${label(filter.origin.object)} ${found.inFinding}`,
          affects: [rule.route],
          rule,
          request: deepest[0],
          diagnosed: true,
          root: { key: `${filter.origin.object} ${filter.origin.field}` },
        }),
      );
    }
  }
  return faults;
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
