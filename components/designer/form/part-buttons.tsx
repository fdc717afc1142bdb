import { Cable, Plus } from 'lucide-react';
import { Button } from '@/components/ui';
import type { Part } from '@/lib/features/design/part';
import type { Origin } from '@/lib/model/origin';
import { OfferMenu } from '../carry/offer-menu';
import { useDesigner } from '../state/designer';

export function Connect({ part, name }: { part: Part; name: string }) {
  return (
    <OfferMenu load={{ part, name }}>
      <Button size="sm" icon={Cable}>
        Connect to…
      </Button>
    </OfferMenu>
  );
}

export function Add({ carried, onto, children }: { carried: Part; onto: Part; children: string }) {
  const { act } = useDesigner();
  return (
    <Button
      size="sm"
      icon={Plus}
      aria-label={`Add ${children.toLowerCase()}`}
      onClick={() => act({ type: 'drop', carried, onto })}
    >
      {children}
    </Button>
  );
}

export function PartLink({ origin, children }: { origin: Origin; children: string }) {
  const { select } = useDesigner();
  return (
    <button
      type="button"
      onClick={() => select(origin)}
      className="min-h-6 max-w-full truncate rounded text-left text-accent hover:underline"
    >
      {children}
    </button>
  );
}
