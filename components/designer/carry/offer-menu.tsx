import { type ReactElement, useState } from 'react';
import { Popover, Spinner, StateIcon } from '@/components/ui';
import { uniqueBy } from '@/lib/base/collections/group';
import { partKey } from '@/lib/features/design/part-key';
import { useDesigner } from '../state/designer';
import type { Load } from './carry';
import { VERDICT_STATES } from './ghost';
import { useOffers } from './use-offers';

/** Dragging without a pointer: lists the targets that take a part, and why the others don't. */
export function OfferMenu({ load, children }: { load: Load; children: ReactElement }) {
  const [open, setOpen] = useState(false);
  return (
    <Popover
      label={`Where to put ${load.name}`}
      trigger={children}
      open={open}
      onOpenChange={setOpen}
      className="max-h-[min(28rem,var(--radix-popover-content-available-height))] p-1"
    >
      <Offers load={load} onChosen={() => setOpen(false)} />
    </Popover>
  );
}

function Offers({ load, onChosen }: { load: Load; onChosen: () => void }) {
  const { act } = useDesigner();
  const offers = useOffers(load.part);
  if (!offers) return <Spinner className="m-2" />;
  const taking = offers.filter(({ verdict }) => verdict !== 'refuses');
  const refusing = uniqueBy(
    offers.filter(({ verdict }) => verdict === 'refuses'),
    ({ says }) => says,
  );
  return (
    <>
      <p className="px-2 py-1 text-xs text-subtle">
        {taking.length ? `Put ${load.name} on` : `Nothing on the canvas takes ${load.name}`}
      </p>
      {taking.map(({ part, name, verdict, says }, index) => (
        <button
          key={partKey(part)}
          type="button"
          autoFocus={index === 0}
          onClick={() => {
            onChosen();
            void act({ type: 'drop', carried: load.part, onto: part });
          }}
          className="flex w-full gap-2 rounded-md px-2 py-1.5 text-left -outline-offset-2 hover:bg-hover"
        >
          <StateIcon state={VERDICT_STATES[verdict]} className="mt-0.75" />
          <span className="min-w-0 wrap-anywhere">
            <span className="block font-medium">{name}</span>
            <span className="text-xs text-muted">{says}</span>
          </span>
        </button>
      ))}
      {refusing.length > 0 && (
        <ul
          aria-label="Why not elsewhere"
          className="mt-1 space-y-1 border-t px-2 py-1.5 text-xs text-subtle"
        >
          {refusing.slice(0, 4).map(({ says }) => (
            <li key={says}>{says}</li>
          ))}
        </ul>
      )}
    </>
  );
}
