import { createPortal } from 'react-dom';
import { type State, StateIcon } from '@/components/ui';
import type { Offer } from '@/lib/features/design/offers';
import type { Load } from './carry';
import type { Point } from './follow-pointer';

export const VERDICT_STATES: Record<Offer['verdict'], State> = {
  accepts: 'ok',
  caution: 'warning',
  refuses: 'error',
};

interface Props {
  load: Load;
  from: Point;
  at: Point;
  offer?: Offer;
}

/** What follows the pointer: the part, and what the target under it would make of it. */
export function Ghost({ load, from, at, offer }: Props) {
  const middle = (from.x + at.x) / 2;
  return createPortal(
    <div className="pointer-events-none fixed inset-0 z-50">
      {load.wired && (
        <svg aria-hidden className="absolute size-full fill-none stroke-accent stroke-2">
          <path d={`M${from.x},${from.y} C${middle},${from.y} ${middle},${at.y} ${at.x},${at.y}`} />
        </svg>
      )}
      <div
        style={{
          left: Math.min(at.x + 14, innerWidth - 300),
          top: Math.min(at.y + 14, innerHeight - 160),
        }}
        className="absolute max-w-72 rounded-lg border border-line-strong bg-raised px-2.5 py-1.5 shadow-lg"
      >
        <p className="truncate font-medium">{load.name}</p>
        {offer && (
          <p
            role="status"
            aria-label="At this target"
            className="mt-0.5 flex gap-1.5 text-xs wrap-anywhere text-muted"
          >
            <StateIcon state={VERDICT_STATES[offer.verdict]} className="mt-0.5" />
            {offer.says}
          </p>
        )}
      </div>
    </div>,
    document.body,
  );
}
