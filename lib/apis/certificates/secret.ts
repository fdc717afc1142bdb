import { nearNames } from '@/lib/base/text/nearest';
import { absenceOf, assumedToExist, namesakes, notFound } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import type { Code, Fault, Stage } from '@/lib/model/fault';
import type { Certificate } from '@/lib/model/front-door';
import type { Origin } from '@/lib/model/origin';
import { renamed, setting } from '@/lib/model/remedy';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import { type Issuance, issuanceOf } from './cert-manager';
import { readCertificate } from './x509';

export interface SecretReference {
  namespace: string;
  name: string;
  nameAt: Origin;
  /** The names that it is used for. */
  hosts: readonly string[];
  stage: Stage;
}

/** The certificate in a TLS Secret, as far as the Secret or cert-manager tells. */
export function certificateIn(cluster: Cluster, reference: SecretReference): Certificate {
  const { namespace, name, nameAt, hosts } = reference;
  const id = idOf('Secret', namespace, name);
  const issuance = issuanceOf(cluster, id, nameAt.object, hosts);
  const known = { origin: nameAt, secret: id, source: label(id), ...issuance };
  const secret = cluster.get('Secret', namespace, name);
  if (!secret) return { ...known, ...whenAbsent(cluster, reference, id, issuance) };

  const { contents } = secret.body;
  if (!contents) {
    const assumption = `The certificate in ${label(id)} is not read, and is taken to be valid.`;
    return issuance?.managed?.ready ? known : { ...known, assumption };
  }
  const facts = readCertificate(contents.certificate ?? '', contents);
  const lacks = ['tls.crt', 'tls.key'].find((key) => !contents.keys.includes(key));
  if (facts && !lacks) return { ...known, ...facts, issuer: issuance?.issuer ?? facts.issuer };
  const what = lacks ? `it has no key ${lacks}` : 'its tls.crt is no PEM certificate';
  const message = `${label(nameAt.object)} can't use the certificate in ${label(id)}: ${what}. Make the Secret with kubectl create secret tls.`;
  return { ...known, fault: fault('certificate-invalid', reference, id, message) };
}

function whenAbsent(
  cluster: Cluster,
  reference: SecretReference,
  id: Id,
  issuance?: Issuance,
): Partial<Certificate> {
  const { namespace, name, nameAt } = reference;
  const managed = issuance?.managed;
  if (managed && !cluster.coverage.live && managed.ready !== false) {
    return managed.ready
      ? {}
      : { assumption: `cert-manager is taken to have issued ${label(id)}.` };
  }
  const because = absenceOf(cluster, id);
  if (because) return managed?.ready ? {} : { assumption: assumedToExist(id, because) };
  const lead = `${label(nameAt.object)} has no certificate to serve: ${notFound(cluster, id)}.`;
  if (managed) {
    const advice = `cert-manager has not issued it yet: see the events of ${label(managed.by)}.`;
    return { fault: fault('certificate-not-found', reference, id, `${lead} ${advice}`) };
  }
  const [other] = namesakes(cluster, 'Secret', namespace, name.replace(/.*\//, ''));
  const advice = other
    ? `There is ${label(other.id)}, but the name is looked for only in namespace ${namespace}. Copy the Secret there.`
    : 'Create it, or correct the name.';
  return {
    fault: {
      ...fault('certificate-not-found', reference, id, `${lead} ${advice}`),
      remedies: (now) =>
        nearNames(
          name,
          now.list('Secret', namespace).map((secret) => secret.name),
        )
          .slice(0, 3)
          .map((near) =>
            renamed(name, near, setting(`Use Secret ${namespace}/${near}`, nameAt, near)),
          ),
    },
  };
}

function fault(code: Code, { nameAt, stage }: SecretReference, secret: Id, message: string): Fault {
  return { code, stage, severity: 'error', origin: nameAt, related: [secret], message };
}
