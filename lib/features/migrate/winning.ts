import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import type { Rule } from '@/lib/model/rule';
import { parseRequest } from '@/lib/routing/request/request';
import { sampleRequests } from '@/lib/routing/walk/sample';
import { walk } from '@/lib/routing/walk/walk';

/** A request that a rule wins, if one is found. */
export function wonBy(model: Model, rule: Rule) {
  let fallback;
  for (const sample of sampleRequests(model, rule)) {
    const request: TraceRequest = { ...sample, via: rule.door };
    const journey = walk(model, parseRequest(request));
    if (journey.winner !== rule) continue;
    // A path that ends in a slash shows nginx's habit of dropping it, which no Gateway shares.
    if (!journey.request.path.endsWith('/')) return { request, journey };
    const deeper = { ...request, url: request.url.replace(/\/(\?|$)/, '/index$1') };
    const further = walk(model, parseRequest(deeper));
    if (further.winner === rule) return { request: deeper, journey: further };
    fallback ??= { request, journey };
  }
  return fallback;
}
