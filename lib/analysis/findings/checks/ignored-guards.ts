import type { Fault } from '@/lib/model/fault';
import type { Fragment } from '@/lib/model/fragment';
import type { CheckRun } from '../check-run';
import { NO_FAULTS } from '../harmed';
import { ignoredGuard } from '../mistakes/ignored-guard';

/** One for each Ingress, since an annotation holds for all its rules. */
export function ignoredGuards({ rules }: Fragment, { model }: CheckRun): readonly Fault[] {
  for (const rule of rules) {
    const fault = ignoredGuard(model, rule);
    if (fault) return [{ ...fault, compiled: fault, rule }];
  }
  return NO_FAULTS;
}
