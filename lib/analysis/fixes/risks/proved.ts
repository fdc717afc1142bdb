import type { RequestChange } from '@/lib/analysis/impact/change';
import { impactOf } from '@/lib/analysis/impact/impact';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { extended, isRefused, NOTHING_TRIED } from '../attempt';

/** A remedy whose impact takes more requests than this to tell is too wide to be called safe. */
const MAX_REQUESTS = 400;

/**
 * The first remedy after which `isMended` holds, and all of whose effects on requests are wanted.
 * A conflict or a risk fails no request, so tracing one again would prove nothing.
 */
export function firstProved(
  model: Model,
  remedies: readonly Remedy[],
  isWanted: (change: RequestChange, after: Model) => boolean,
  isMended: (after: Model) => boolean = () => true,
): Remedy | undefined {
  return remedies.find((remedy) => {
    const attempt = extended(model.snapshot, NOTHING_TRIED, remedy);
    if (!attempt || isRefused(attempt)) return false;
    const after = model.overlay(attempt.changes);
    if (!isMended(after)) return false;
    const { changes, complete } = impactOf(model, after, {
      ignore: ['route'],
      maxRequests: MAX_REQUESTS,
    });
    return complete && changes.every((change) => isWanted(change, after));
  });
}
