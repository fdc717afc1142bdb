import { unique } from '@/lib/base/collections/group';
import { capitalized, listed } from '@/lib/base/text/sentence';
import type { Fault } from '@/lib/model/fault';
import { patternsFor } from '@/lib/model/hostname';
import { required } from '@/lib/model/match';
import { label } from '@/lib/objects/snapshot/id';
import { describeMatch, withoutHost } from '@/lib/routing/match/describe';
import { holds } from '@/lib/routing/match/holds';
import { isAddress } from '@/lib/routing/request/request';
import { explainEnding } from '@/lib/routing/trace/explain';
import { takerOf } from '@/lib/routing/walk/served';
import { DOUBT } from '../misses/miss';
import type { Scene, Suspect } from '../suspect';

const MAX_LISTED = 200;

/** The last resort: nothing resembles the request, so only the place where it ends can be named. */
export function nothingForIt(scene: Scene): Suspect[] {
  const { model, journey } = scene;
  const { entrance, listener, ending, call } = journey;
  if (!entrance || takerOf(journey) || !model.snapshot.get(entrance.door.id)) return [];
  const fault = (code: string, message: string, origin = listener?.origin): Suspect[] => {
    const at = origin ?? { object: entrance.door.id, field: 'spec' };
    const own: Fault = { code, stage: 'listener', severity: 'warning', origin: at, message };
    return [{ fault: own, doubt: ending.type === 'misdirected' ? 0 : DOUBT.far + 2 }];
  };
  const told = capitalized(explainEnding(model, journey));
  if (ending.type === 'misdirected')
    return fault(
      'request-misdirected',
      `${told} Send the same name in both.`,
      ending.listener.origin,
    );
  if (!listener)
    return fault('not-listening', told, 'listener' in ending ? ending.listener.origin : undefined);
  const advice = isAddress(call.host)
    ? 'Routes are chosen by name: put one in the URL, or send it in a Host header.'
    : 'Check the URL, and that the route was applied to this cluster.';
  const matches = matchesForAnyHost(scene);
  const rest = matches.length
    ? `the rules that take any host have only ${listed(matches, 'and', 4)}`
    : 'none comes close';
  const where = journey.others.length ? ' of any front door' : '';
  return fault(
    'no-route-for-host',
    `No route ${matches.length ? 'names' : 'serves'} ${call.host} on port ${call.port}${where}, and ${rest}. ${advice}`,
  );
}

/** What the listener serves whatever the host, each with its route. */
function matchesForAnyHost({ model, journey: { call, listener, facts } }: Scene): string[] {
  const rules = patternsFor(call.host)
    .slice(1)
    .flatMap((pattern) => model.rulesForHost(pattern).slice(0, MAX_LISTED))
    .filter((rule) => rule.listener === listener?.id && rule.layer === 'http')
    .filter(({ fault, implicit }) => !fault && !implicit)
    .filter(({ match }) => required(match, 'host').every((one) => holds(one, facts)));
  return unique(
    rules.map(({ match, route }) => `${describeMatch(withoutHost(match))} (${label(route)})`),
  ).sort();
}
