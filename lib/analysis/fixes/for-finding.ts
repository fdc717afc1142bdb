import { suspectsOf } from '@/lib/analysis/diagnosis/suspects';
import type { Fault, Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { parseRequest } from '@/lib/routing/request/request';
import type { Fix } from '@/lib/routing/trace/finding';
import { walk } from '@/lib/routing/walk/walk';
import { fixFor, fixOf } from './fix';
import { withoutDuplicate } from './risks/duplicate';
import { withoutBypass, withoutPlainLogin } from './risks/login';

/** For the findings that fail no request. Each remedy is proved by its whole impact. */
const PROVED_BY_IMPACT: Record<string, (model: Model, fault: Fault) => Remedy | undefined> = {
  'route-conflict': withoutDuplicate,
  'route-tie': withoutDuplicate,
  'auth-bypass': withoutBypass,
  'credentials-over-http': withoutPlainLogin,
};

/** A proved fix, where there is a safe one. It costs a compilation of the objects concerned. */
export function fixOfFinding(model: Model, fault: Fault): Fix | undefined {
  const { compiled, rule, request } = fault;
  if (compiled)
    return rule
      ? fixOf(model, { fault: compiled, meant: rule, score: 0 })
      : fixFor(model, compiled);
  const remedy = PROVED_BY_IMPACT[fault.code]?.(model, fault);
  if (remedy)
    return fixOf(model, {
      fault: { ...fault, remedies: () => [remedy] },
      yields: () => true,
      score: 0,
    });
  // A protected rule that is dropped lets its requests through until it is repaired.
  if (fault.code === 'auth-bypass') return rule?.fault && fixFor(model, rule.fault);
  return (
    diagnosedFix(model, fault) ?? fixOf(model, { fault: fault, meant: rule, score: 0 }, request)
  );
}

function diagnosedFix(model: Model, found: Fault): Fix | undefined {
  const { diagnosed, request, origin, related = [] } = found;
  if (!diagnosed || !request) return undefined;
  const suspect = suspectsOf({ model, request, journey: walk(model, parseRequest(request)) }).find(
    ({ fault }) =>
      fault.stage !== 'backend' && [origin.object, ...related].includes(fault.origin.object),
  );
  return suspect && fixOf(model, suspect, request);
}
