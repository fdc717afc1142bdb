import type { State } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import type { Item } from '@/lib/features/migrate/view';

export const SHARED_TITLE = 'Gateways and grants';

const STATES: Record<Item['state'], State> = {
  same: 'ok',
  differs: 'warning',
  incomplete: 'error',
  left: 'error',
};

/** How an object fares, as an icon and a few words. */
export function standingOf({ state, changes, lost }: Item): { state: State; words: string } {
  const counts = [changes && counted(changes, 'change'), lost && counted(lost, 'loss', 'losses')]
    .filter(Boolean)
    .join(', ');
  return {
    state: STATES[state],
    words:
      state === 'left'
        ? 'Not migrated'
        : counts || (state === 'same' ? 'Routes the same' : 'Migrated in part'),
  };
}
