import { issuanceOf } from '@/lib/apis/certificates/cert-manager';
import { absenceOf, notFound } from '@/lib/model/absence';
import { Cluster, indexOf } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { idOf, label, parseId } from '@/lib/objects/snapshot/id';
import type { Mistake } from './invalid-conditions';

const byDelegatedSecret = indexOf('TLSCertificateDelegation', 'secret', ({ namespace, body }) =>
  body.spec.delegations.map(({ secretName }) => `${namespace}/${secretName}`),
);

interface SecretName {
  namespace: string;
  name: string;
}

/** Why a Secret does not give the HTTPProxy at `origin` the `key` that it needs. */
export function secretMistake(
  cluster: Cluster,
  secret: SecretName,
  key: string | undefined,
  origin: Origin,
): Mistake | undefined {
  const id = idOf('Secret', secret.namespace, secret.name);
  const undelegated = notDelegated(cluster, secret, origin);
  if (undelegated)
    return {
      origin,
      why: `${label(id)} is not delegated to namespace ${parseId(origin.object).namespace}. Add a TLSCertificateDelegation in namespace ${secret.namespace}.`,
      remedies: undelegated.remedies?.(cluster),
    };
  const found = cluster.get('Secret', secret.namespace, secret.name);
  if (!found)
    return absenceOf(cluster, id) || issuanceOf(cluster, id, origin.object, [])?.managed
      ? undefined
      : { origin, why: `${notFound(cluster, id)}. Create it, or correct the name.` };
  return key && found.body.contents?.keys.includes(key) === false
    ? { origin, why: `${label(id)} has no key ${key}. Add it.` }
    : undefined;
}

/** Why an HTTPProxy may not use a Secret of another namespace, if it may not. */
export function notDelegated(cluster: Cluster, secret: SecretName, at: Origin): Fault | undefined {
  const { kind, namespace: user } = parseId(at.object);
  const { namespace, name } = secret;
  if (namespace === user) return undefined;
  const isGranted = cluster
    .lookup('TLSCertificateDelegation', byDelegatedSecret, `${namespace}/${name}`)
    .flatMap(({ body }) => body.spec.delegations)
    // A star counts only where it stands alone.
    .some(
      ({ secretName, targetNamespaces }) =>
        secretName === name && (targetNamespaces.includes(user) || targetNamespaces.join() === '*'),
    );
  const delegation = { namespace, name: `${name}-for-${user}` };
  const id = idOf('TLSCertificateDelegation', namespace, delegation.name);
  if (isGranted || absenceOf(cluster, id)) return undefined;
  const manifest = {
    apiVersion: 'projectcontour.io/v1',
    kind: 'TLSCertificateDelegation',
    metadata: delegation,
    spec: { delegations: [{ secretName: name, targetNamespaces: [user] }] },
  };
  return {
    code: 'certificate-not-delegated',
    stage: 'listener',
    severity: 'error',
    origin: at,
    related: [idOf('Secret', namespace, name)],
    message: `Contour drops ${kind === 'Ingress' ? 'the TLS of ' : ''}${label(at.object)}, since Secret ${namespace}/${name} is not delegated to namespace ${user}. Add a TLSCertificateDelegation in namespace ${namespace}.`,
    remedies: (now) =>
      now.any(id)
        ? []
        : [
            {
              title: `Delegate the Secret to namespace ${user}`,
              edits: [{ type: 'create', manifest }],
            },
          ],
  };
}
