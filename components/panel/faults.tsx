import { AppLink, Notice, ObjectLink } from '@/components/ui';
import type { Inspection } from '@/lib/features/inspect/inspection';
import { apart } from '@/lib/features/inspect/notes';
import type { Some } from '@/lib/features/inspect/some';
import type { Id } from '@/lib/objects/snapshot/id';
import { traceLink } from '@/lib/routing/request/link';
import type { Finding } from '@/lib/routing/trace/finding';
import { Section } from './section';

export function Faults({ id, faults }: Inspection) {
  const { problems, notes } = apart(faults);
  return (
    <>
      <FindingList id={id} title="Problems" list={problems} standing="own" />
      <FindingList id={id} title="Notes" list={notes} standing="own" />
    </>
  );
}

export function Silenced({ id, silenced }: Inspection) {
  return <FindingList id={id} title="Silenced" list={silenced} standing="silenced" />;
}

export function Mentions({ id, mentions }: Inspection) {
  return <FindingList id={id} title="Named in other findings" list={mentions} standing="other" />;
}

interface Props {
  id: Id;
  title: string;
  list: Some<Finding>;
  /** Only its own count against the object, so only they take their severity's colour. */
  standing: 'own' | 'other' | 'silenced';
}

function FindingList({ id, title, list, standing }: Props) {
  return (
    <Section title={title} list={list}>
      {list.items.map(({ severity, message, code, object, field, source, request }, place) => (
        <Notice key={place} state={standing === 'own' ? severity : 'info'}>
          <p>{message}</p>
          <p className="mt-1 flex flex-wrap gap-x-2 text-xs text-muted">
            {object !== id && (
              <ObjectLink id={object} showKind icon={false} className="underline" />
            )}
            <code className="text-2xs/4.5">{field}</code>
            {source && <span>{`${source.file}:${source.line}`}</span>}
            {severity !== 'info' && standing !== 'silenced' && (
              <AppLink
                href={`/findings?${new URLSearchParams({ code, q: object })}`}
                className="underline"
              >
                In Findings
              </AppLink>
            )}
            {request && (
              <AppLink href={traceLink(request)} className="underline">
                Sample request
              </AppLink>
            )}
          </p>
        </Notice>
      ))}
    </Section>
  );
}
