import { loss } from '@/lib/apis/gateway-api/migration/loss';
import { unique, uniqueBy } from '@/lib/base/collections/group';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { type Id, idOf, label, parseId } from '@/lib/objects/snapshot/id';
import type { NewRule, Site } from '../new-rule';
import { type InSecret, inSecrets, isUsable, spareCertificate } from './certificates';

/** A listener must name a Secret, where the old proxy had a certificate of its own making. */
export function fallbackCertificate(
  model: Model,
  gateway: Id,
  site: Site,
  on: NewRule[],
  all: readonly NewRule[],
  losses: Fault[],
): InSecret {
  const [configured] = inSecrets(site.listener.tls?.certificates).filter(isUsable);
  if (configured) return configured;
  const { namespace, name } = parseId(gateway);
  const inUse = all.flatMap(({ rule }) => inSecrets(rule.certificates)).find(isUsable);
  const namespaces = unique([namespace, ...all.map(({ rule }) => parseId(rule.route).namespace)]);
  const found = inUse ?? spareCertificate(model, all, namespaces);
  const secret = found?.secret ?? idOf('Secret', namespace, `${name}-tls`);
  const without = all.filter(({ rule }) => !inSecrets(rule.certificates).some(isUsable));
  for (const { rule } of uniqueBy([...on, ...without], (newRule) => newRule.rule.route)) {
    const {
      source = "the proxy's default certificate",
      secret: own,
      fault,
    } = (rule.certificates ?? site.listener.tls?.certificates)?.at(-1) ?? {};
    const lack = !own
      ? 'a listener must name a Secret'
      : fault
        ? 'that is missing or invalid'
        : "that can't be used for its hosts";
    const lead = `${label(rule.route)} is served with ${source}, but ${lack}.`;
    losses.push(
      found
        ? loss(
            'migration-setting-lost',
            rule.origin,
            `${lead} It names ${label(secret)}: check that this certificate suits.`,
          )
        : loss(
            'migration-certificate-missing',
            rule.origin,
            `${lead} Create ${label(secret)}, with cert-manager for example. Until then the Gateway serves no TLS for it.`,
          ),
    );
  }
  return found ?? { secret, origin: { object: gateway, field: '' }, source: label(secret) };
}
