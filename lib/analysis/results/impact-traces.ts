import type { RequestChange } from '@/lib/analysis/impact/change';
import type { Model } from '@/lib/model/model';
import type { Trace } from '@/lib/routing/trace/result';
import { trace } from './trace';

/** A change as scripts get it. */
export interface TracedChange extends Omit<RequestChange, 'key' | 'before' | 'after'> {
  before: Trace;
  after: Trace;
}

/** Both traces of a change's sample. They cost far more than the change, so ask only for those shown. */
export function withTraces(before: Model, after: Model, change: RequestChange): TracedChange {
  const { request, requestAfter, ports, kinds, sentence } = change;
  return {
    request,
    ...(requestAfter && { requestAfter }),
    ports,
    kinds,
    sentence,
    before: trace(before, request),
    after: trace(after, requestAfter ?? request),
  };
}
