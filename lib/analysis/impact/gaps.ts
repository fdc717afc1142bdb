import { deepEqual } from '@/lib/base/collections/equal';
import { unique } from '@/lib/base/collections/group';
import { counted, listed } from '@/lib/base/text/sentence';
import { conditionsIn } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { byTarget } from '@/lib/model/policy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { isUndecided } from './guards';

interface Searched {
  before: Model;
  after: Model;
  seeds: ReadonlySet<Rule>;
  /** The seeds, and the rules that competed with them. */
  met: ReadonlySet<Rule>;
  /** URLs with too many combinations of conditions. */
  crowded: string[];
  stoppedAt?: number;
}

/** Where the search can't vouch for having met every class. */
export function gapsOf({ before, after, seeds, met, crowded, stoppedAt }: Searched): string[] {
  const routesWith = (has: (rule: Rule) => boolean, rules = seeds) =>
    listed(unique([...rules].filter(has).map(({ route }) => label(route))), 'and', 3);
  const regexes = routesWith(
    ({ match }) => conditionsIn(match).some(({ test }) => test.kind === 'regex'),
    met,
  );
  const opaque = routesWith(({ filters }) =>
    filters.some((one) => isUndecided(one) || (one.type === 'gate' && one.purpose === 'limit')),
  );
  const logins = routesWith(({ filters }) => filters.some(({ type }) => type === 'auth'));
  const policies = unique([...changedPolicies(before, after), ...changedPolicies(after, before)]);
  const unreadable = unique(after.snapshot.coverage.unreadable.map(({ kind }) => kind)).filter(
    (kind) => kind !== 'Secret',
  );
  return [
    stoppedAt !== undefined &&
      `The change is large, so the search stopped after ${counted(stoppedAt, 'request')}. "routescope diff" goes on to the end.`,
    crowded.length > 0 &&
      `Not every combination of conditions was tried at ${listed(crowded, 'and', 3)}.`,
    regexes &&
      `Regexes are sampled, not solved, so a narrow overlap with another rule may be missed: ${regexes}.`,
    opaque &&
      `Checks and extensions that are not modelled are taken to let requests pass: ${opaque}.`,
    logins && `Which users may log in is not compared: ${logins}.`,
    policies.length > 0 &&
      `What a policy does to requests is not compared: ${listed(policies, 'and', 3)}.`,
    unreadable.length > 0 && `Not all objects can be read, of the kinds ${listed(unreadable)}.`,
  ].flatMap((gap) => gap || []);
}

function changedPolicies({ snapshot }: Model, other: Model): string[] {
  return [...snapshot.groups(byTarget)]
    .flatMap(([, policies]) => policies)
    .filter(({ id, raw }) => !deepEqual(raw.spec, other.snapshot.get(id)?.raw.spec))
    .map(({ id }) => label(id));
}
