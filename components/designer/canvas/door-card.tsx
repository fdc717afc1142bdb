import { Lock } from 'lucide-react';
import { cn } from '@/components/ui';
import type { DoorCard as Door, ListenerCard } from '@/lib/features/design/cards';
import { SIZE } from '@/lib/features/design/layout';
import { useZone, ZONE } from '../carry/carry';
import { CARD, CardHeader, Outlet, ProblemMark, Selectable } from './card-parts';

export function DoorCard({ door }: { door: Door }) {
  return (
    <div {...useZone({ type: 'door', id: door.id })} className={cn(CARD, ZONE)}>
      <CardHeader id={door.id} />
      {door.listeners.map((listener) => (
        <ListenerRow key={listener.id + listener.field} listener={listener} />
      ))}
    </div>
  );
}

export function socketOf({ protocol, port }: ListenerCard): string {
  return [protocol === 'Any' ? '' : protocol, port].filter(Boolean).join(' ');
}

function ListenerRow({ listener }: { listener: ListenerCard }) {
  const { id, name, object, field, hostname, secure } = listener;
  const part = { type: 'listener', id } as const;
  return (
    <div
      {...useZone(part)}
      style={{ height: SIZE.listener }}
      className={cn('relative border-t last:rounded-b-lg', ZONE)}
    >
      <Selectable origin={{ object, field }} className="h-full rounded-[inherit] pr-3">
        <span className="min-w-0 grow">
          <span className="flex items-center gap-1.5">
            <span className="grow truncate font-medium">{name}</span>
            <ProblemMark origin={{ object, field }} />
            {secure && <Lock aria-hidden className="size-3 shrink-0 text-subtle" />}
            <span className="shrink-0 text-2xs text-muted">{socketOf(listener)}</span>
          </span>
          <span title={hostname} className="block truncate font-mono text-2xs text-muted">
            {hostname ?? 'any host'}
          </span>
        </span>
      </Selectable>
      <Outlet load={{ part, name: `Listener ${name}` }} className="top-1/2" />
    </div>
  );
}
