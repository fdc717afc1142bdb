import { DoorOpen } from 'lucide-react';
import { useState } from 'react';
import { Button, StateIcon } from '@/components/ui';
import type { TraceRequest } from '@/lib/model/request';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { Section } from './section';
import { useOpenTrace } from './use-trace-request';

const FIRST_DOORS = 8;

export function Assumptions({ assumptions }: { assumptions: readonly string[] }) {
  if (!assumptions.length) return null;
  return (
    <Section title="Assumptions">
      <ul className="space-y-1">
        {assumptions.map((assumption, index) => (
          <li key={index} className="flex gap-2 wrap-anywhere text-muted">
            <StateIcon state="unknown" className="mt-0.75" />
            {assumption}
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function OtherDoors({ doors, request }: { doors: readonly Id[]; request: TraceRequest }) {
  const openTrace = useOpenTrace();
  const [all, setAll] = useState(false);
  if (!doors.length) return null;
  const shown = all ? doors : doors.slice(0, FIRST_DOORS);
  return (
    <Section title="Other front doors that could take it">
      <div className="flex flex-wrap gap-2">
        {shown.map((via) => (
          <Button
            key={via}
            size="sm"
            icon={DoorOpen}
            onClick={() => openTrace({ ...request, via })}
          >
            {label(via)}
          </Button>
        ))}
        {shown.length < doors.length && (
          <Button size="sm" variant="ghost" onClick={() => setAll(true)}>
            Show all {doors.length}
          </Button>
        )}
      </div>
    </Section>
  );
}
