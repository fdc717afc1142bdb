import { absenceOf } from '@/lib/model/absence';
import { Cluster, indexOf } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { idOf, label, parseId } from '@/lib/objects/snapshot/id';

const byDelegatedSecret = indexOf('TLSCertificateDelegation', 'secret', ({ namespace, body }) =>
  body.spec.delegations.map(({ secretName }) => `${namespace}/${secretName}`),
);

/** Why an HTTPProxy may not use a Secret of another namespace, if it may not. */
export function notDelegated(
  cluster: Cluster,
  secret: { namespace: string; name: string },
  at: Origin,
): Fault | undefined {
  const { namespace: user } = parseId(at.object);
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
    message: `Contour drops ${label(at.object)}, since Secret ${namespace}/${name} is not delegated to namespace ${user}. Add a TLSCertificateDelegation in namespace ${namespace}.`,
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
