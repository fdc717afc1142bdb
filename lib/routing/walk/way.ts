import type { Fault } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { type FrontDoor, isTlsPort, type Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';

type Answering = Extract<Filter, { type: 'redirect' | 'redirect-to' | 'respond' }>;

/** A rule with the front door and the listener that lead to it. */
export interface Way {
  rule: Rule;
  door?: FrontDoor;
  listener?: Listener;
  /** Why no request comes this way. */
  blocked?: Fault;
  tls?: 'terminate' | 'passthrough';
  /** The filter that answers every request in the backends' place. */
  answer?: Answering;
}

export function wayTo(model: Model, rule: Rule): Way {
  const door = model.door(rule.door);
  const listener = rule.listener === undefined ? undefined : model.listener(rule.listener);
  const tls = rule.tls ?? listener?.tls?.mode ?? (door?.assumed ? guessedTls(listener) : undefined);
  const answers = tls === 'terminate' ? answersBehindTls : answersAll;
  const answer = listener?.filters?.find(answers) ?? rule.filters.find(answers);
  return {
    rule,
    door,
    listener,
    blocked: rule.fault ?? door?.fault ?? listener?.fault,
    tls: tls === 'none' ? undefined : tls,
    answer,
  };
}

/** The listeners of a door that can't be seen have no TLS settings, only a protocol and ports. */
function guessedTls(listener: Listener | undefined): Way['tls'] {
  if (listener?.protocol === 'TLS') return 'passthrough';
  const isSecure =
    listener?.protocol === 'HTTPS' ||
    (listener?.protocol === 'Any' && listener.ports.some(isTlsPort));
  return isSecure ? 'terminate' : undefined;
}

/** A redirect to HTTPS may let pass what is HTTPS already. */
function answersBehindTls(filter: Filter): filter is Answering {
  const passes =
    filter.type === 'redirect' &&
    filter.unlessThere &&
    filter.scheme === 'https' &&
    !filter.otherwise;
  return !passes && answersAll(filter);
}

function answersAll(filter: Filter): filter is Answering {
  return !filter.when && ['redirect', 'redirect-to', 'respond'].includes(filter.type);
}

/** The way that stands for a row: one that works, then one that reaches a backend, then one with TLS. */
export function mainWay(ways: readonly Way[]): Way {
  const merit = (way: Way) => (way.blocked ? 0 : 4) + (way.answer ? 0 : 2) + (way.tls ? 1 : 0);
  return ways.reduce((best, way) => (merit(way) > merit(best) ? way : best));
}
