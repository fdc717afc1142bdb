import { distance } from 'fastest-levenshtein';
import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import { remembered } from '@/lib/base/collections/remembered';
import { ANY_HOST, covers, hostsOf, isWildcard } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';

/** Up to this many hosts that start or end alike are each compared. Single slips are always found. */
const MAX_COMPARED = 400;
const LONGEST_HOST = 253;
const MAX_NEAR_HOSTS = 6;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz0123456789-.'];

/** How a written hostname differs from the one that was asked for, likeliest slip first. */
const SLIPS = ['decorated', 'too-deep', 'apex', 'www', 'typo', 'domain', 'sibling'] as const;
export type HostSlip = (typeof SLIPS)[number];

export function hostSlip(written: string, host: string): HostSlip | undefined {
  if (written === ANY_HOST || written === host) return undefined;
  if (bare(written) === host) return 'decorated';
  if (isWildcard(written)) {
    if (written === `*.${host}`) return 'apex';
    if (covers(written, host)) return 'too-deep';
    return isTypo(written.slice(2), host.slice(host.indexOf('.') + 1)) ? 'typo' : undefined;
  }
  if (written === `www.${host}` || host === `www.${written}`) return 'www';
  if (withoutDigits(written) === withoutDigits(host) || differInATag(written, host))
    return 'sibling';
  if (isTypo(written, host)) return 'typo';
  const [own, asked] = [written.split('.'), host.split('.')];
  const isCommon = own[0] === 'www' || own[0] === 'api';
  return own[0] === asked[0] && !isCommon ? 'domain' : undefined;
}

const bare = (written: string) => written.replace(/^\w+:\/\/|\s|\.?(:\d+)?(\/.*)?$/g, '');
const withoutDigits = (name: string) => name.replace(/\d+/g, '');

/** `team-a` and `team-b`, `shop-eu` and `shop-us`: two of a series, not one mistyped. */
function differInATag(a: string, b: string): boolean {
  const [own, other] = [a.split('.', 1).join().split('-'), b.split('.', 1).join().split('-')];
  const [tag = '', ...more] = own.filter((word, n) => word !== other[n]);
  const rival = other[own.indexOf(tag)] ?? '';
  const isTag = own.length > 1 && !more.length && tag.length <= 2 && tag.length === rival.length;
  return isTag && a.length === b.length && distance(a, b) <= tag.length && !isSwap(a, b);
}

const isSwap = (a: string, b: string) => [...a].sort().join() === [...b].sort().join();

/** Short labels differ by two letters without any slip: `api` and `app` are no typo, `shpo` is. */
function isTypo(a: string, b: string): boolean {
  const apart = distance(a, b);
  if (apart > 2) return false;
  const [one = '', other = ''] = [a.split('.'), b.split('.')].map((labels, side, both) =>
    labels.find((label, n) => label !== both[1 - side]?.[n]),
  );
  return (
    isSwap(a, b) ||
    Math.max(one.length, other.length) >= (apart === 1 ? 4 : 7) ||
    !a.endsWith(b.slice(-4))
  );
}

/** The hostnames with rules that somebody who asks for `host` may have meant. */
export function nearHosts(model: Model, host: string, port: number): string[] {
  if (host.length > LONGEST_HOST) return [];
  const slipOf = (written: string) => SLIPS.indexOf(hostSlip(written, host) ?? 'sibling');
  const alike = [...likenessOf(host), WILDCARDS].flatMap((key) =>
    hostsIn(model.rulesBy(rulesByLikeness, key)),
  );
  const slips = variantsOf(host, port).filter((one) => model.rulesForHost(one).length);
  return unique([...alike, ...slips])
    .filter((written) => hostSlip(written, host))
    .sort(
      (a, b) => slipOf(a) - slipOf(b) || distance(a, host) - distance(b, host) || (a < b ? -1 : 1),
    )
    .slice(0, MAX_NEAR_HOSTS);
}

const WILDCARDS = '*';

/** How its first label starts and ends. Two slips in a long name leave one of these whole, as a rule. */
function likenessOf(host: string): string[] {
  if (isWildcard(host)) return [WILDCARDS];
  const [label = ''] = withoutDigits(bare(host)).split('.', 1);
  return host === ANY_HOST ? [] : [`${label.slice(0, 3)}…`, `…${label.slice(-3)}`];
}

const rulesByLikeness: Index<Rule> = {
  name: 'host-likeness',
  keys: ({ match }) => unique(hostsOf(match).flatMap(likenessOf)),
};

const hostsIn = remembered((rules: readonly Rule[]): string[] => {
  const hosts = new Set<string>();
  for (const { match } of rules) {
    for (const host of hostsOf(match)) hosts.add(host);
    if (hosts.size > MAX_COMPARED) return [];
  }
  return [...hosts];
});

function variantsOf(host: string, port: number): string[] {
  const slips = [...host, ''].flatMap((letter, n) => {
    const [before, after] = [host.slice(0, n), host.slice(n + 1)];
    return [
      before + after,
      before + after.slice(0, 1) + letter + after.slice(1),
      ...LETTERS.flatMap((other) => [before + other + after, before + other + letter + after]),
    ];
  });
  return unique([
    `*.${host}`,
    `www.${host}`,
    host.replace(/^www\./, ''),
    `${host}:${port}`,
    ...slips,
  ]);
}
