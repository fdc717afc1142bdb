import { Badge, ObjectLink, StateMark } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import type { Inspection } from '@/lib/features/inspect/inspection';
import type { ListenerSummary } from '@/lib/features/inspect/listeners';
import { CertificateTerm } from './certificate';
import { Card, Section, Term } from './section';

export function Listeners({ listeners }: Inspection) {
  return (
    <Section title="Listeners" list={listeners}>
      {listeners.items.map((listener) => (
        <Listener key={listener.id} {...listener} />
      ))}
    </Section>
  );
}

function Listener(listener: ListenerSummary) {
  const { name, protocol, ports, hostname, owner, certificates, notes, routes, down } = listener;
  const heading = (
    <>
      <h4 className="truncate font-medium">{name}</h4>
      <Badge>{`${protocol === 'Any' ? 'TCP' : protocol} ${ports.join(', ') || '(no port leads here)'}`}</Badge>
      <span className="ml-auto flex text-xs text-muted">
        {down ? (
          <StateMark state={listener.severity ?? 'info'}>Not served</StateMark>
        ) : (
          counted(routes, 'route')
        )}
      </span>
    </>
  );
  return (
    <Card heading={heading}>
      <Term name="Host">{hostname ?? 'Any'}</Term>
      {owner && (
        <Term name="Added by">
          <ObjectLink id={owner} showKind />
        </Term>
      )}
      {listener.passthrough && <Term name="TLS">Passed through to the backend</Term>}
      {listener.clientCertificate && <Term name="Client cert">{listener.clientCertificate}</Term>}
      {certificates.map((certificate, place) => (
        <CertificateTerm key={place} {...certificate} />
      ))}
      {notes.length > 0 && (
        <Term name="Also">
          {notes.map((note, place) => (
            <span key={place}>{note}</span>
          ))}
        </Term>
      )}
    </Card>
  );
}
