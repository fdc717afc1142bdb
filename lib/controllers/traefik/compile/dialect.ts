import { type Criterion, type Dialect, higher } from '@/lib/model/dialect';
import type { Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';
import { qualifiedName } from '@/lib/objects/snapshot/id';
import { goEscaped } from '@/lib/routing/filters/go-url';
import { cleanedAsFile } from '@/lib/routing/request/normalize';
import { percentDecoded } from '@/lib/routing/request/request';
import { sanitizesPaths, since } from '../static/version';
import type { Installation } from './installation';
import { missesByMethod } from './method-miss';

/** What Traefik gives its own routers. No other router may have as much. */
export const HIGHEST_PRIORITY = 2 ** 63;

const valueOf = (rule: Rule) => rule.priority?.value ?? 0;

const priority: Criterion = {
  ...higher('a higher priority', valueOf),
  explain: (winner, loser) =>
    valueOf(winner) >= HIGHEST_PRIORITY
      ? `the highest priority there is, from ${winner.priority?.basis}`
      : `priority ${valueOf(winner)} over ${valueOf(loser)}, from ${winner.priority?.basis}`,
};

const underParent: Criterion = {
  name: 'a higher priority under their parent route',
  compare({ priority: a }, { priority: b }) {
    const [first = [], second = []] = [a?.nested, b?.nested];
    const level = first.findIndex((value, n) => n < second.length && value !== second[n]);
    return level < 0 ? first.length - second.length : (first[level] ?? 0) - (second[level] ?? 0);
  },
};

const udpName = ({ route, order }: Rule) => `${qualifiedName(route).replace('/', '-')}-${order}@`;

const lastUdpRouter: Criterion = {
  name: 'coming last by name, since a UDP entry point serves only one router',
  compare: (a, b) =>
    [a, b].every(({ route }) => route.startsWith('IngressRouteUDP'))
      ? compareText(udpName(a), udpName(b))
      : 0,
  tieBreak: true,
};

const RESERVED = /(%(?:2[13-9A-CF]|3[ABDF]|40|5[BD]))/;

/** Rules see the path decoded, except for the characters that would change its meaning. */
function normalized(sent: string, sanitizes: boolean) {
  const escaped = goEscaped(sent).replace(/%[\da-f]{2}/gi, (code) => {
    const character = percentDecoded(code);
    return /[\w.~-]/.test(character) ? character : code.toUpperCase();
  });
  const forwarded = sanitizes ? cleanedAsFile(escaped) : escaped;
  const parts = forwarded.split(RESERVED);
  return {
    forwarded,
    matched: parts.map((part, n) => (n % 2 ? part : percentDecoded(part))).join(''),
  };
}

const FORWARDED = 'for|host|proto|port|server|uri|method|tls-client-cert(-info)?';

const dialects = new Map<string, Dialect>();

/** Installations that route alike share one. */
export function dialectOf({
  version,
  entryPoints,
}: Pick<Installation, 'version' | 'entryPoints'>): Dialect {
  const isV3 = since(version, 3);
  const normalizes = sanitizesPaths(version);
  const sanitizes = !entryPoints.some(({ keepsPath }) => keepsPath);
  const ownsPrefix = isV3 ? since(version, 3, 2, 1) : since(version, 2, 11, 14);
  const key = String([isV3, normalizes, sanitizes, ownsPrefix]);
  const dialect = dialects.get(key) ?? {
    name: isV3 ? 'Traefik 3' : 'Traefik 2',
    controller: 'traefik',
    precedence: [priority, underParent, lastUdpRouter],
    noMatch: 404,
    dropsFinalDot: true,
    missesByMethod: isV3 ? undefined : missesByMethod,
    dropsUnrootedPath: !isV3,
    repeatedValues: isV3 ? 'any' : 'first',
    normalizePath: (path) =>
      normalizes
        ? normalized(path, sanitizes)
        : { matched: percentDecoded(path), forwarded: goEscaped(path), raw: path },
    forwardedHeaders: ({ host, tls }) => ({
      'x-forwarded-host': host,
      'x-forwarded-proto': tls ? 'https' : 'http',
      'x-forwarded-port': /:(\d+)$/.exec(host)?.[1] ?? (tls ? '443' : '80'),
    }),
    ownHeaders: new RegExp(`^x-(real-ip|forwarded-(${FORWARDED}${ownsPrefix ? '|prefix' : ''}))$`),
  };
  dialects.set(key, dialect);
  return dialect;
}
