import type { Certificate, Listener } from '@/lib/model/front-door';
import { coversOneLabel } from '@/lib/model/hostname';
import type { Rule } from '@/lib/model/rule';

/** Undefined where its names are not known. */
export function certifies({ names }: Certificate, host: string): boolean | undefined {
  return names?.some((name) => coversOneLabel(name.toLowerCase(), host));
}

export function hasAsCommonName({ commonName }: Certificate, host: string): boolean {
  return commonName !== undefined && coversOneLabel(commonName.toLowerCase(), host);
}

/** The certificate that a client asking for `host` gets: one that names it, if there is one. */
export function certificateFor(
  host: string,
  listener?: Listener,
  rule?: Rule,
): Certificate | undefined {
  const all = [...(rule?.certificates ?? []), ...(listener?.tls?.certificates ?? [])];
  const usable = all.filter((certificate) => !certificate.fault);
  return (
    usable.find((certificate) => certifies(certificate, host)) ??
    usable.find((certificate) => hasAsCommonName(certificate, host)) ??
    usable.find((certificate) => certifies(certificate, host) === undefined) ??
    usable[0] ??
    all[0]
  );
}
