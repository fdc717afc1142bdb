import { admitsEverybody } from '@/lib/model/address-ranges';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { mayKeepOut } from './snippets';

// Where a thing is missing or not modelled, only its name tells whether it is a guard.

/** Of an annotation. */
const GUARD_SETTING =
  /auth|\bdeny|\ballow\b|(allow|white|black|block)[-_]?list|source-range|inbound-cidrs|security-groups?($|-)|satisfy|oidc|jwt|plugins/i;

export function soundsLikeGuard(key: string, value: string): boolean {
  return (
    GUARD_SETTING.test(key.replace(/cors.*|author\b/i, '')) ||
    (key.includes('snippet') && mayKeepOut(value))
  );
}

/** Of an object. */
const LOGIN_NAME = /auth(?!or)|authori[sz]|login|sso|oidc|jwt|keycloak/i;
const OTHER_GUARD_NAME = /passw|allow|whitelist|protect|vpn|internal-only/i;

export const isNamedAsLogin = (name: string) => LOGIN_NAME.test(name);
export const isNamedAsGuard = (name: string) => isNamedAsLogin(name) || OTHER_GUARD_NAME.test(name);

/** The annotations that ask some controller to keep strangers out. */
export function guardAnnotations(route?: Resource): string[] {
  return Object.entries(route?.annotations ?? {})
    .filter(
      ([key, value]) =>
        /\/auth-(type|url|tls-secret)$/.test(key) ||
        (/(white|allow)list-source-range$/.test(key) && !admitsEverybody(value.split(/[\s,]+/))) ||
        (key.endsWith('.middlewares') && isNamedAsGuard(value)),
    )
    .map(([key]) => key);
}
