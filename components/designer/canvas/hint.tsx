import { ArrowRight, MousePointer2, Plus } from 'lucide-react';
import { Button, KindIcon } from '@/components/ui';
import { STARTERS } from '@/lib/features/design/starters/catalogue';
import { useDesigner } from '../state/designer';
import { openStarter } from '../toolbar/starter-dialog';

/** Stands where the first route will, and teaches the gesture that makes it. */
export function Hint() {
  const { review, act } = useDesigner();
  const addGateway = () =>
    act({ type: 'drop', carried: { type: 'block', id: 'gateway' }, onto: { type: 'canvas' } });
  return (
    <div className="nopan flex size-full cursor-default flex-col items-center justify-center rounded-xl border border-dashed border-line-strong bg-surface px-5 text-center text-fg">
      {review.board.doors.length ? (
        <>
          <Gesture />
          <h2 className="mt-5 text-base font-semibold">Drag a Service onto a listener</h2>
          <p className="mt-1 max-w-sm text-muted">
            Services are listed on the left, and the route is written for you. For a Gateway, a
            Traefik or an Ingress class that is not shown, drag it here from Front doors.
          </p>
          <p className="mt-5 text-xs text-subtle">Or begin with a starter</p>
          <div className="mt-2 flex flex-wrap justify-center gap-1.5">
            {STARTERS.map(({ id, title, purpose }) => (
              <Button key={id} size="sm" title={purpose} onClick={() => openStarter(id)}>
                {title}
              </Button>
            ))}
          </div>
        </>
      ) : (
        <>
          <h2 className="text-base font-semibold">There is no way in yet</h2>
          <p className="mt-1 mb-4 max-w-sm text-muted">
            Traffic enters a cluster through a Gateway. Add one, then drag a Service onto its
            listener.
          </p>
          <Button variant="primary" icon={Plus} onClick={addGateway}>
            Add a Gateway
          </Button>
        </>
      )}
    </div>
  );
}

function Gesture() {
  return (
    <div aria-hidden className="flex items-center gap-2 text-xs">
      <span className="relative flex h-8 items-center gap-1.5 rounded-md border border-line-strong bg-raised px-2.5 shadow-lg">
        <KindIcon kind="Service" /> Service
        <MousePointer2 className="absolute -right-1.5 -bottom-2.5 size-4 fill-fg text-surface" />
      </span>
      <ArrowRight className="size-4 text-subtle" />
      <span className="flex h-8 items-center gap-1.5 rounded-md border border-dashed border-accent bg-accent-soft px-2.5 text-accent">
        <KindIcon kind="Listener" className="text-accent" /> Listener
      </span>
    </div>
  );
}
