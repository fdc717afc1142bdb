import { useNow } from '@/components/hooks';
import { ObjectLink, StateMark } from '@/components/ui';
import { expiryOf } from '@/lib/base/text/expiry';
import { capitalized, listed } from '@/lib/base/text/sentence';
import type { CertificateSummary } from '@/lib/features/inspect/listeners';
import { Term } from './section';

export function CertificateTerm(certificate: CertificateSummary) {
  const { source, secret, names, issuer, notAfter, managed, assumption, broken } = certificate;
  const now = useNow();
  const expiry = notAfter === undefined ? undefined : expiryOf(notAfter, now);
  const about = [names?.length && `for ${listed(names)}`, issuer && `issued by ${issuer}`]
    .filter(Boolean)
    .join(', ');
  return (
    <Term name="Certificate">
      {secret ? <ObjectLink id={secret} showKind /> : capitalized(source)}
      {managed && <ObjectLink id={managed.by} showKind />}
      {(about || assumption) && (
        <span className="text-xs text-muted">{about ? capitalized(about) : assumption}</span>
      )}
      {expiry && (
        <StateMark state={expiry.state} className="text-xs">
          {capitalized(expiry.words)}, on {notAfter?.slice(0, 10)}
        </StateMark>
      )}
      {managed?.ready === false && (
        <StateMark state="warning" className="text-xs">
          Not ready
        </StateMark>
      )}
      {broken && (
        <StateMark state="error" className="text-xs">
          Can’t be used
        </StateMark>
      )}
    </Term>
  );
}
