import { certificateIn } from '@/lib/apis/certificates/secret';
import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import { amend } from '@/lib/editing/amend';
import type { Fault } from '@/lib/model/fault';
import type { Certificate, Listener } from '@/lib/model/front-door';
import { isWildcard } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { setting } from '@/lib/model/remedy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { certificateFor, certifies, hasAsCommonName } from '@/lib/routing/walk/certificate';

/** Why a host's clients get a certificate that does not name it, though one was configured. */
export function misfitCertificate(
  model: Model,
  host: string,
  listener: Listener | undefined,
  rule: Rule,
): { fault: Fault; certificate?: Certificate } | undefined {
  const served = certificateFor(host, listener, rule);
  if (!served || served.fault) return undefined;
  const wrong = (served.selfSigned ? (rule.certificates ?? []) : [served]).find(
    (one) => !one.fault && certifies(one, host) === false,
  );
  if (!wrong) {
    const fault =
      served.selfSigned && !rule.certificates?.length && unlistedHost(model, host, rule);
    return fault ? { fault } : undefined;
  }
  const { origin, source, secret } = wrong;
  const fate =
    wrong === served ? 'so clients refuse it' : `so clients get ${served.source} instead`;
  const fault: Fault = {
    code: 'certificate-wrong-host',
    stage: 'listener',
    severity: 'warning',
    origin,
    related: secret ? [secret] : [],
    message: `The certificate that ${label(origin.object)} has for ${host}, from ${source}, ${whatItNames(wrong, host, fate)}`,
    remedies: () => amend(model, rule, (api, site) => api.certify?.(site, host)),
  };
  return { fault, certificate: wrong };
}

function whatItNames(certificate: Certificate, host: string, fate: string): string {
  const { names = [] } = certificate;
  if (hasAsCommonName(certificate, host))
    return `has the host only as its common name, ${fate}. Issue it again with a subject alternative name.`;
  const isTooDeep = names.some((name) => isWildcard(name) && `.${host}`.endsWith(name.slice(1)));
  const why = isTooDeep ? ' A wildcard stands for exactly one label.' : '';
  return `is for ${listed(names) || 'no DNS name'}, ${fate}.${why} Add the host to the certificate, or use another.`;
}

/** A Secret that is not listed for a host is still used if it names it, so only a sure miss counts. */
function unlistedHost(model: Model, host: string, { route }: Rule): Fault | undefined {
  const ingress = model.snapshot.get(route);
  if (!ingress || !isKind(ingress, 'Ingress')) return undefined;
  const { tls = [], rules = [] } = ingress.body.spec;
  const entries = tls.flatMap(({ hosts = [], secretName }, entry) =>
    secretName
      ? hosts.map((name, place) => ({ name, list: `spec.tls[${entry}].hosts`, place }))
      : [],
  );
  const [first] = entries;
  const strays = entries.filter(({ name }) => !rules.some((rule) => rule.host === name));
  if (!first || tls.some(({ hosts }) => hosts?.includes(host))) return undefined;
  const [near] = nearNames(
    host,
    strays.map(({ name }) => name),
  );
  const slip = strays.find(({ name }) => name === near);
  const isRead = tls.every(({ secretName = '' }) => isKnown(model, ingress.namespace, secretName));
  if (!slip && !isRead) return undefined;
  const origin = { object: route, field: slip ? `${slip.list}[${slip.place}]` : first.list };
  return {
    code: 'host-without-certificate',
    stage: 'listener',
    severity: 'warning',
    origin,
    message: `${label(route)} has no certificate for ${host}, since its tls section lists only ${listed(entries.map(({ name }) => name))}. Clients get the proxy's default one. ${slip ? `Correct ${slip.name}.` : 'List the host, with a certificate that names it.'}`,
    remedies: () => (slip ? [setting(`List ${host}`, origin, host)] : []),
  };
}

function isKnown({ cluster }: Model, namespace: string, name: string): boolean {
  const nameAt = { object: '', field: '' };
  return Boolean(
    certificateIn(cluster, { namespace, name, nameAt, hosts: [], stage: 'listener' }).names,
  );
}
