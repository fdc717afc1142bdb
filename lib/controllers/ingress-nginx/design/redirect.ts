import { annotate, type Annotations } from '@/lib/apis/ingress/design/companion';
import type { Ingress } from '@/lib/apis/ingress/paths';
import { listed } from '@/lib/base/text/sentence';
import { change } from '@/lib/editing/design/editor';
import { appended } from '@/lib/editing/design/field-edits';
import type { Redirector } from '@/lib/editing/design/redirector';
import { isEncrypted } from '@/lib/editing/design/ways';
import { covers } from '@/lib/model/hostname';
import { label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { ANNOTATION_PREFIX as NGINX_PREFIX } from '../compile/annotations';

export function nginxIngress(ingress: Ingress): Redirector {
  return {
    secure(site) {
      const isCertified = (host: string) =>
        site.model.rulesForHost(host).some(({ route }) => {
          const other = site.model.snapshot.get(route);
          return (
            other &&
            isKind(other, 'Ingress') &&
            other.body.spec.tls?.some(
              ({ hosts }) => hosts?.some((each) => covers(each, host)) ?? true,
            )
          );
        });
      const isPlain = site.ways.some(({ request }) => !isEncrypted(request));
      const hosts = site.route.hosts.filter((host) => isPlain && !isCertified(host));
      if (!hosts.length) return { edits: [] };
      const secretName = `${ingress.name}-tls`;
      return {
        edits: appended(ingress, 'spec.tls', { hosts, secretName }).edits,
        cautions: [
          `Secret ${ingress.namespace}/${secretName} must hold a certificate for ${listed(hosts)}, or clients get one that they don't trust.`,
        ],
      };
    },
    redirect: (draft, site) =>
      change(
        draft,
        site,
        `Made ${label(ingress.id)} redirect to HTTPS`,
        annotate(site, forNginx({ 'ssl-redirect': 'true' })),
      ),
  };
}

export const forNginx = (values: Annotations): Annotations =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [`${NGINX_PREFIX}/${key}`, value]),
  );
