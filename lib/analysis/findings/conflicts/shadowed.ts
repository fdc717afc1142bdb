import { capitalized } from '@/lib/base/text/sentence';
import { whyItWins } from '@/lib/model/dialect';
import { type Fault, warning } from '@/lib/model/fault';
import { allOf } from '@/lib/model/match';
import { label } from '@/lib/objects/snapshot/id';
import { describeMatch } from '@/lib/routing/match/describe';
import { areTwins, type Served, takesPlain, takesTls, writtenAt } from '../host';
import { type Claim, strongestOf } from './claims';
import { type HostConflicts, nameOf } from './host-conflicts';
import { subsumes } from './subsumes';

/** A claim all of whose requests go to a stronger one: the very same match, or a broader one. */
export function shadowed(
  loser: Claim,
  stronger: readonly Claim[],
  conflicts: HostConflicts,
): Fault | undefined {
  const winner = strongestOf(
    stronger.filter((one) => subsumes(one.parts, loser.parts, conflicts.runtime)),
  );
  if (!winner || isUpgradeBeside(winner.way, loser.way, conflicts)) return undefined;
  const [won, lost] = [winner.way.rule, loser.way.rule];
  const { dialect } = loser.way.door;
  const isSame = won.layer === lost.layer && subsumes(loser.parts, winner.parts, conflicts.runtime);

  const trials = conflicts.trials(loser);
  if (trials.some((trial) => !trial.winner || areTwins(lost, trial.winner))) return undefined;
  const shown = trials.find((trial) => areTwins(won, trial.winner));
  // On a host too crowded to try every suspect, an identical match needs no trial.
  const request =
    shown?.request ?? (conflicts.run.isSpent && isSame && conflicts.samples(loser)[0]);
  if (!request) return undefined;

  const why =
    won.layer === lost.layer
      ? whyItWins(dialect, won, lost)
      : 'taking the whole connection before any HTTP is read';
  const lead = `${label(lost.route)} gets no request for its match (${conflicts.words(loser)}).`;
  const rival = capitalized(nameOf(won, lost));
  const common = {
    origin: lost.origin,
    related: [won.route],
    rule: lost,
    request,
    diagnosed: true,
  };
  if (isSame) {
    // Some controllers merge equal matches.
    const isMerged =
      won.route !== lost.route &&
      won.backends.some(
        ({ origin }) => origin.object === lost.route && origin.field.startsWith(lost.origin.field),
      );
    const clash = isMerged
      ? `${label(lost.route)} and ${label(won.route)} have the same match (${conflicts.words(loser)}), so ${dialect.name} splits its requests between their backends.`
      : `${lead} ${rival} claims the same, and wins by ${why}.`;
    return warning({
      ...common,
      code: 'route-conflict',
      message: `${clash} Remove one, or make their matches differ.`,
      root: { key: won.route },
    });
  }
  const broad = describeMatch(allOf(...winner.parts));
  const advice = why.startsWith('priority')
    ? 'Give the narrower rule the higher priority.'
    : 'Narrow the broader rule, or remove the one that it hides.';
  return warning({
    ...common,
    code: 'rule-shadowed',
    message: `${lead} ${rival} takes all of it with a broader match (${broad}), and wins by ${why}. ${advice}`,
    root: {
      key: writtenAt(won),
      whole: {
        origin: won.origin,
        message: `${label(won.route)} takes all the requests of several narrower rules with its match (${broad}). Over ${label(lost.route)}, for one, it wins by ${why}. ${advice}`,
      },
    },
  });
}

/** A redirect to HTTPS is meant to beat a route on plain HTTP, and to lose to it behind TLS. */
export function isUpgradeBeside(winner: Served, loser: Served, conflicts: HostConflicts): boolean {
  if (takesTls(loser)) {
    // Where it wins behind TLS it loops, and that is the finding.
    if ([winner, loser].some((way) => upgrades(way) && !way.rule.backends.length)) return true;
    if (!takesPlain(loser)) return false;
  }
  return upgrades(winner) && (upgrades(loser) || conflicts.isAlsoServedWithTls(loser.rule));
}

function upgrades({ rule, listener }: Served): boolean {
  return [...(listener.filters ?? []), ...rule.filters].some(
    (one) => one.type === 'redirect' && one.scheme === 'https' && !one.hostname && !one.path,
  );
}
