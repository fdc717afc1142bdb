import { groupBy } from '@/lib/base/collections/group';
import { type Fault, NO_FAULTS, warning } from '@/lib/model/fault';
import { required } from '@/lib/model/match';
import { compareText } from '@/lib/objects/snapshot/age';
import { label, parseId } from '@/lib/objects/snapshot/id';
import { areTwins, writtenAt } from '../host';
import { type Claim, strongestOf } from './claims';
import type { HostConflicts } from './host-conflicts';
import { subsumes } from './subsumes';

/** With more guests than this, a host is shared by design. */
const MAX_GUESTS = 3;

const namespaceOf = ({ way }: Claim) => parseId(way.rule.route).namespace;

/** Claims that cut a piece out of what a route of another namespace serves on the same host. */
export function takeovers(
  claims: readonly [Claim, Claim[]][],
  conflicts: HostConflicts,
): readonly Fault[] {
  if (!conflicts.host.isExact) return NO_FAULTS;
  const pairs: { guest: Claim; owner: Claim }[] = [];
  const guests = new Set<string>();
  for (const [guest, weaker] of claims) {
    const owner = ownerBelow(guest, weaker, conflicts);
    // The host's own route has asked for what it delegates, and may keep a part of that.
    if (!owner || guest.way.rule.delegatedBy) continue;
    if (owner.way.rule.delegatedBy?.includes(guest.way.rule.route)) continue;
    pairs.push({ guest, owner });
    if (guests.add(namespaceOf(guest)).size > MAX_GUESTS) return NO_FAULTS;
  }
  const byGuest = groupBy(pairs, ({ guest }) => namespaceOf(guest));
  return [...byGuest.values()].flatMap((ofNamespace) => {
    const place = ({ guest }: { guest: Claim }) =>
      writtenAt(guest.way.rule) + guest.way.listener.id;
    for (const { guest, owner } of ofNamespace.sort((a, b) => compareText(place(a), place(b)))) {
      const { rule } = guest.way;
      const shown = conflicts.trials(guest).find(({ winner }) => areTwins(rule, winner));
      if (!shown) continue;
      const owned = owner.way.rule.route;
      return warning({
        code: 'host-takeover',
        origin: rule.origin,
        related: [owned],
        affects: [owned, ...ofNamespace.map((pair) => pair.guest.way.rule.route)],
        message: `${label(rule.route)} takes requests (${conflicts.words(guest)}) away from ${label(owned)}, which is in another namespace. It gets that host's cookies too. If the two teams have agreed on this, silence the finding; if not, limit who may use the host.`,
        rule,
        request: shown.request,
      });
    }
    return [];
  });
}

/** The claim that would get the guest's requests without it, if that is another team's application. */
function ownerBelow(
  guest: Claim,
  weaker: readonly Claim[],
  conflicts: HostConflicts,
): Claim | undefined {
  const home = namespaceOf(guest);
  if (weaker.every((rival) => namespaceOf(rival) === home) || isChallenge(guest)) return undefined;
  const owner = strongestOf(
    weaker.filter((one) => subsumes(one.parts, guest.parts, conflicts.runtime)),
  );
  if (!owner || owner.way.answer || !owner.way.rule.backends.length) return undefined;
  // The front door's owner may set defaults for a host, and paths of its own.
  const platform = parseId(guest.way.door.id).namespace;
  const isForeign = namespaceOf(owner) !== home && ![home, namespaceOf(owner)].includes(platform);
  return isForeign && !subsumes(guest.parts, owner.parts, conflicts.runtime) ? owner : undefined;
}

/** cert-manager answers these from the Certificate's namespace, for a minute. */
function isChallenge({ way }: Claim): boolean {
  return required(way.rule.match, 'path').some(
    ({ test }) => 'value' in test && test.value.startsWith('/.well-known/acme-challenge'),
  );
}
