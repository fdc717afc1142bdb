import { suspectsOf } from '@/lib/analysis/diagnosis/suspects';
import { fixFor, fixOf } from '@/lib/analysis/fixes/fix';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { callOf } from '@/lib/routing/request/request';
import type { Fix } from '@/lib/routing/trace/finding';
import { walk } from '@/lib/routing/walk/walk';
import type { Flaw } from './flaw';
import { withoutDuplicate } from './remedies/duplicate';
import { withoutBypass, withoutPlainLogin } from './remedies/login';

/** For the findings that fail no request. Each remedy is proved by its whole impact. */
const PROVED_BY_IMPACT: Record<string, (model: Model, flaw: Flaw) => Remedy | undefined> = {
  'route-conflict': withoutDuplicate,
  'route-tie': withoutDuplicate,
  'auth-bypass': withoutBypass,
  'credentials-over-http': withoutPlainLogin,
};

/** A proved fix, where there is a safe one. It costs a compilation of the objects concerned. */
export function fixOfFlaw(model: Model, flaw: Flaw): Fix | undefined {
  const { fault, rule, request } = flaw;
  if (fault) return rule ? fixOf(model, { fault, meant: rule, doubt: 0 }) : fixFor(model, fault);
  const own = { stage: 'rule', ...flaw } as const;
  const remedy = PROVED_BY_IMPACT[flaw.code]?.(model, flaw);
  if (remedy)
    return fixOf(model, {
      fault: { ...own, remedies: () => [remedy] },
      yields: () => true,
      doubt: 0,
    });
  // A protected rule that is dropped lets its requests through until it is repaired.
  if (flaw.code === 'auth-bypass') return rule?.fault && fixFor(model, rule.fault);
  return diagnosedFix(model, flaw) ?? fixOf(model, { fault: own, meant: rule, doubt: 0 }, request);
}

function diagnosedFix(model: Model, flaw: Flaw): Fix | undefined {
  const { diagnosed, request, origin, related = [] } = flaw;
  if (!diagnosed || !request) return undefined;
  const suspect = suspectsOf({ model, request, journey: walk(model, callOf(request)) }).find(
    ({ fault }) =>
      fault.stage !== 'backend' && [origin.object, ...related].includes(fault.origin.object),
  );
  return suspect && fixOf(model, suspect, request);
}
