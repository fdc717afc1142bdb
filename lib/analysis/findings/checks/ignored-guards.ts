import { ignoredGuard } from '@/lib/analysis/diagnosis/ignored-guard';
import type { Fragment } from '@/lib/model/fragment';
import { type Flaw, NO_FLAWS } from '../flaw';
import type { Survey } from '../survey';

/** One for each Ingress, since an annotation holds for all its rules. */
export function ignoredGuards({ rules }: Fragment, { model }: Survey): readonly Flaw[] {
  for (const rule of rules) {
    const fault = ignoredGuard(model, rule);
    if (fault) return [{ ...fault, fault, rule }];
  }
  return NO_FLAWS;
}
