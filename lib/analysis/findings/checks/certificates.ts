import { misfitCertificate } from '@/lib/analysis/diagnosis/certificate';
import type { Index } from '@/lib/base/collections/indexes';
import { expiryOf } from '@/lib/base/text/expiry';
import type { Certificate, Listener } from '@/lib/model/front-door';
import { isBehindOffloads } from '@/lib/model/offload';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { certifies } from '@/lib/routing/walk/certificate';
import { type Flaw, NO_FLAWS, warning } from '../flaw';
import { type Host, samplesOn, type Served } from '../host';
import type { Survey } from '../survey';

export function listenerCertificates(listener: Listener, survey: Survey): readonly Flaw[] {
  if (listener.fault) return NO_FLAWS;
  return (listener.tls?.certificates ?? []).flatMap((certificate) => {
    const flaw = outOfDate(certificate, survey);
    const victims = { affects: [listener.origin.object], blocks: [listener.id] };
    return flaw ? { ...flaw, ...victims, certificate: certificate.source } : [];
  });
}

/** The certificates that routes bring, and whether a host's clients get one that names it. */
export function hostCertificates(host: Host, survey: Survey): readonly Flaw[] {
  const secure = host.served.filter(
    ({ tls, rule }) => tls === 'terminate' || rule.certificates?.length,
  );
  if (!secure.length) return NO_FLAWS;
  const flaws: Flaw[] = [];
  const tried = new Map<unknown, Flaw[]>();
  for (const way of secure) {
    const { rule, listener, tls } = way;
    for (const certificate of rule.certificates ?? []) {
      const flaw = outOfDate(certificate, survey);
      if (flaw) flaws.push({ ...flaw, affects: [rule.route], rule });
    }
    const offer = rule.certificates?.length ? rule.certificates : listener;
    if (!host.isExact || tls !== 'terminate') continue;
    const misfits = tried.get(offer) ?? wrongName(host.name, way, survey);
    tried.set(offer, misfits);
    for (const flaw of misfits) flaws.push({ ...flaw, affects: [rule.route], rule });
  }
  return flaws;
}

function outOfDate(certificate: Certificate, survey: Survey): Flaw | undefined {
  const { fault, notBefore, notAfter, source, secret, managed } = certificate;
  if (fault || !(notAfter ?? managed)) return undefined;
  const holder = secret && survey.object(secret) ? secret : managed?.by;
  const origin = holder
    ? { object: holder, field: holder === secret ? 'data' : 'spec' }
    : certificate.origin;
  const renew = managed
    ? `cert-manager has not renewed it: see the events of ${label(managed.by)}.`
    : 'Renew it.';
  const flaw = (code: string, rest: string) =>
    warning({
      code,
      origin,
      related: [certificate.origin.object],
      message: `The certificate from ${source} ${rest}`,
    });

  const expiry = notAfter === undefined ? undefined : expiryOf(notAfter, survey.now);
  const day = notAfter?.slice(0, 10);
  if (expiry?.state === 'error')
    return flaw('certificate-expired', `expired on ${day}, so clients refuse it. ${renew}`);
  if (expiry?.state === 'warning' && !isShortLived(certificate, survey.now))
    return flaw('certificate-expiring', `${expiry.words}, on ${day}. ${renew}`);
  if (notBefore && Date.parse(notBefore) > survey.now)
    return flaw(
      'certificate-not-yet-valid',
      `is valid only from ${notBefore.slice(0, 10)}, and clients refuse it until then.`,
    );
  return managed?.ready === false
    ? flaw(
        'certificate-not-ready',
        `is not ready, says cert-manager. See the events of ${label(managed.by)}.`,
      )
    : undefined;
}

/** cert-manager renews after two thirds of a certificate's life, which may be only days long. */
function isShortLived(
  { managed, notBefore = '', notAfter = '' }: Certificate,
  now: number,
): boolean {
  const end = Date.parse(notAfter);
  return Boolean(managed?.ready) && end - now > (end - Date.parse(notBefore)) / 3;
}

const byCertifiedName: Index<Rule> = {
  name: 'certified-name',
  keys: ({ certificates = [] }) =>
    certificates.flatMap(({ names = [], fault }) =>
      fault ? [] : names.map((name) => name.toLowerCase()),
    ),
};

function wrongName(host: string, { rule, listener, door }: Served, survey: Survey): Flaw[] {
  const misfit = misfitCertificate(survey.model, host, listener, rule);
  if (!misfit || isBehindOffloads(door, listener)) return [];
  // A proxy that picks by SNI alone may get the right one from another route or listener.
  const isPooled = door.dialect.isolation !== 'listener';
  const lenders = isPooled
    ? [host, host.replace(/^[^.]+/, '*')].flatMap((name) => survey.rules(byCertifiedName, name))
    : [];
  const neighbours = isPooled ? survey.model.listenersOf(door.id) : [];
  if (
    lenders.some((other) => survey.model.listener(other.listener ?? '')?.socket === listener.socket)
  )
    return [];
  if (neighbours.some(({ tls }) => tls?.certificates.some((one) => certifies(one, host))))
    return [];

  const { fault, certificate } = misfit;
  const [request] = samplesOn(survey.model, host, rule);
  const root = certificate && { key: certificate.source };
  return [{ ...fault, request, root }];
}
