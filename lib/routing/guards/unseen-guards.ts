import { valueAt } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { installations } from '@/lib/controllers/ingress-nginx/compile/installation';
import { mayKeepOut } from '@/lib/controllers/ingress-nginx/compile/snippets';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';

/** A guard that the model has no filter for. `why` is a sentence that follows a colon. */
export interface UnseenGuard {
  at: Origin;
  why: string;
}

export type Finder = (model: Model, rule: Rule, door: FrontDoor) => UnseenGuard | undefined;

const GUARD_NAME =
  /auth|\bdeny|\ballow\b|(allow|white|black|block)[-_]?list|source-range|inbound-cidrs|security-groups?($|-)|satisfy|oidc|jwt|plugins/i;

export function soundsLikeGuard(key: string, value: string): boolean {
  return (
    GUARD_NAME.test(key.replace(/cors.*|author\b/i, '')) ||
    (key.includes('snippet') && mayKeepOut(value))
  );
}

const TLS_OPTIONS = [
  ['spec', 'tls', 'options', 'name'],
  ['metadata', 'annotations', 'traefik.ingress.kubernetes.io/router.tls.options'],
];

export const tlsOptions: Finder = ({ snapshot }, { route, tls, uses = [] }) => {
  if (tls !== 'terminate' || uses.some((id) => id.startsWith('TLSOption') && snapshot.get(id)))
    return undefined;
  const path = TLS_OPTIONS.find(
    (one) => (valueAt(snapshot.get(route)?.raw, one) || 'default') !== 'default',
  );
  return (
    path && {
      at: { object: route, field: formatField(path) },
      why: "its TLS options can't be seen, and may ask for a client certificate.",
    }
  );
};

/** The snippets in ingress-nginx's ConfigMap that act on the requests of every host. */
const FOR_EVERY_HOST = ['http-snippet', 'server-snippet', 'location-snippet'];

export const snippetOfController: Finder = ({ cluster, snapshot }, { route, layer }, door) => {
  const { configMap } = installations(cluster).find((one) => one.door === door.id) ?? {};
  if (!configMap || layer !== 'http') return undefined;
  const key = FOR_EVERY_HOST.find((one) => {
    const text = valueAt(snapshot.get(configMap)?.raw, ['data', one]);
    return typeof text === 'string' && mayKeepOut(text);
  });
  return key === undefined
    ? undefined
    : {
        at: { object: route, field: '' },
        why: `the ${key} of ${label(configMap)} may keep clients out of every host.`,
      };
};
