import { useNow } from '@/components/hooks';
import { ageOf } from '@/lib/base/text/age';

/** It ticks, so screen readers are told not to read each change out. */
export function Age({ since }: { since: number }) {
  return (
    <span aria-live="off" className="tabular-nums">
      {ageOf(useNow(1000) - since)}
    </span>
  );
}
