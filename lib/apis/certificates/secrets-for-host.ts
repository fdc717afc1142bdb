import type { Model } from '@/lib/model/model';
import { certifies, lapseOf } from '@/lib/routing/walk/certificate';
import { certificateIn } from './secret';

const MAX_SECRETS = 100;

/** The names of a namespace's Secrets whose certificate is known to be good for a host. */
export function secretsFor({ cluster }: Model, namespace: string, host: string): string[] {
  return cluster
    .list('Secret', namespace)
    .slice(0, MAX_SECRETS)
    .filter(({ id, name }) => {
      const nameAt = { object: id, field: '' };
      const certificate = certificateIn(cluster, {
        namespace,
        name,
        nameAt,
        hosts: [],
        stage: 'listener',
      });
      const isExpired = lapseOf(certificate, Date.now()) === 'certificate-expired';
      return !certificate.fault && !isExpired && certifies(certificate, host);
    })
    .map(({ name }) => name);
}
