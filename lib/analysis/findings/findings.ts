import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import { type Finding, findingOf } from '@/lib/routing/trace/finding';
import { fixOfFlaw } from './fix';
import type { Flaw } from './flaw';
import { flawsOf, flawsOn } from './flaws';
import { affectedBy, requestOf } from './reach';

/** Each fix is proved by compiling and tracing again, so a report has them for the worst only. */
export const MOST_FIXES = 25;

/** One for each root cause, the worst first. */
export function findingsOf(model: Model, { fixes = MOST_FIXES, now = Date.now() } = {}): Finding[] {
  return flawsOf(model, now).map((flaw, rank) => {
    const fix = rank < fixes ? fixOfFlaw(model, flaw) : undefined;
    return { ...findingFor(model, flaw), ...(fix && { fix }) };
  });
}

/** Those that lie in these objects, harm them or involve them: one for each field, without fixes. */
export function findingsOn(model: Model, ids: Iterable<Id>): Finding[] {
  return flawsOn(model, ids).map((flaw) => findingFor(model, flaw));
}

export function findingFor(model: Model, flaw: Flaw): Finding {
  const request = requestOf(model, flaw);
  const affects = affectedBy(model, flaw);
  return {
    ...findingOf(model.snapshot, { stage: 'rule', ...flaw }),
    ...(request && { request }),
    ...(affects.length > 0 && { affects }),
  };
}
