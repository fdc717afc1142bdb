import type { Fault } from '@/lib/model/fault';
import type { Certificate } from '@/lib/model/front-door';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { certificateFor, certifies } from '@/lib/routing/walk/certificate';
import { isServed } from '@/lib/routing/walk/served';
import { misfitCertificate } from '../certificate';
import { DOUBT, ruleFault } from '../misses/miss';
import type { Scene, Suspect } from '../suspect';

/** The request is routed, but a client that checks the certificate never sends it. */
export function badCertificates(scene: Scene): Suspect[] {
  const { model, journey } = scene;
  const { call, listener, winner, ending } = journey;
  const isPassedOn = winner?.tls === 'passthrough' || listener?.tls?.mode === 'passthrough';
  const isRefused = ending.type === 'answered' && !ending.answer.location;
  if (!call.sni || call.offloaded || !winner || isPassedOn || isRefused || !isServed(journey))
    return [];
  const host = call.sni;
  const served = certificateFor(host, listener, winner);
  if (!served) return [];
  const isGood = !served.fault && certifies(served, host);
  const broken = isGood ? undefined : winner.certificates?.find(({ fault }) => fault)?.fault;
  const fault = served.fault ?? broken;
  if (fault) return [{ fault, meant: winner, doubt: DOUBT.likely }];

  const flaw = isGood
    ? expired(scene, winner, served)
    : (otherServerName(scene, winner) ??
      misfitCertificate(model, host, listener, winner)?.fault ??
      served.insteadOf);
  return flaw ? [{ fault: flaw, meant: winner, doubt: DOUBT.possible }] : [];
}

function expired(scene: Scene, rule: Rule, certificate: Certificate): Fault | undefined {
  const { origin, source, secret, notAfter = '' } = certificate;
  const { dialled } = scene.journey.call;
  if (!secret || !(Date.parse(notAfter) < Date.now())) return undefined;
  const message = `Clients refuse the certificate that ${label(origin.object)} serves for ${dialled}: ${source} expired on ${notAfter.slice(0, 10)}. Renew it.`;
  const fault = ruleFault(scene, rule, 'certificate-expired', origin, message, (api, site) =>
    api.certify?.(site, dialled),
  );
  return { ...fault, stage: 'listener' };
}

/** Nothing is wrong in the cluster: the request names its host only in a header. */
function otherServerName(scene: Scene, rule: Rule): Fault | undefined {
  const { call, listener } = scene.journey;
  const own = call.host === call.sni ? undefined : certificateFor(call.host, listener, rule);
  if (!own || !certifies(own, call.host)) return undefined;
  const message = `The certificate for ${call.host} is not served, since TLS asks for the name in the URL, ${call.sni}, before any Host header is sent. Put ${call.host} in the URL, and use curl's --resolve to choose the address.`;
  return { ...ruleFault(scene, rule, 'other-server-name', own.origin, message), severity: 'info' };
}
