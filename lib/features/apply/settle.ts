import { deepEqual } from '@/lib/base/collections/equal';
import { type Mapping, valueAt } from '@/lib/base/data';
import { isSameContent } from './content';
import type { WriteOutcome } from './plan';

/** A write to which no answer came. An absent object is one that is not there. */
export interface Unanswered {
  action: WriteOutcome['action'];
  before?: Mapping;
  /** As the dry run gave it. */
  expected?: Mapping;
}

/** What became of it, to judge by what the cluster holds now. */
export function settle(
  { action, before, expected }: Unanswered,
  now: Mapping | undefined,
): Pick<WriteOutcome, 'state' | 'message'> {
  // A controller may have added its finalizer or annotation since.
  const hasNewSpec =
    expected && deepEqual(now?.spec, expected.spec) && !deepEqual(before?.spec, expected.spec);
  const isWritten =
    action === 'delete'
      ? !now || valueAt(now, ['metadata', 'deletionTimestamp'])
      : expected && (hasNewSpec || isSameContent(now, expected));
  if (isWritten) return { state: 'written', message: undefined };
  if (isSameContent(now, before)) {
    const message = now ? 'The cluster still has it as it was.' : 'The cluster does not have it.';
    return { state: 'failed', message };
  }
  return {
    state: 'unknown',
    message: 'Somebody else has changed it, so whether it was written first can no longer be told.',
  };
}
