import { type Cluster, indexOf } from '@/lib/model/cluster';
import type { Certificate } from '@/lib/model/front-door';
import { type Id, parseId, qualifiedName } from '@/lib/objects/snapshot/id';

const bySecret = indexOf('Certificate', 'secret', ({ namespace, body }) => [
  `${namespace}/${body.spec.secretName}`,
]);

export type Issuance = Pick<Certificate, 'names' | 'notBefore' | 'notAfter' | 'issuer' | 'managed'>;

/**
 * What cert-manager says of a Secret: through a Certificate object, or else through the annotations
 * with which its user asks for one for `hosts`.
 */
export function issuanceOf(
  cluster: Cluster,
  secret: Id,
  user: Id,
  hosts: readonly string[],
): Issuance | undefined {
  const [certificate] = cluster.lookup('Certificate', bySecret, qualifiedName(secret));
  if (certificate) {
    const { spec, status } = certificate.body;
    const ready = status?.conditions?.find(({ type }) => type === 'Ready')?.status;
    return {
      names: spec.dnsNames ?? (spec.commonName ? [spec.commonName] : undefined),
      notBefore: status?.notBefore,
      notAfter: status?.notAfter,
      issuer: `${spec.issuerRef.kind ?? 'Issuer'} ${spec.issuerRef.name}`,
      managed: { by: certificate.id, ready: ready === undefined ? undefined : ready === 'True' },
    };
  }
  // cert-manager makes no Certificate for a Secret in another namespace.
  if (parseId(secret).namespace !== parseId(user).namespace || !hosts.length) return undefined;
  const issuer = requestedIssuer(cluster.any(user)?.annotations ?? {});
  return issuer ? { issuer, managed: { by: user } } : undefined;
}

function requestedIssuer(annotations: Readonly<Record<string, string>>): string | undefined {
  const shared = annotations['cert-manager.io/cluster-issuer'];
  const own = annotations['cert-manager.io/issuer'];
  if (shared) return `ClusterIssuer ${shared}`;
  if (own) return `${annotations['cert-manager.io/issuer-kind'] ?? 'Issuer'} ${own}`;
  return annotations['kubernetes.io/tls-acme'] === 'true'
    ? "cert-manager's default issuer"
    : undefined;
}
