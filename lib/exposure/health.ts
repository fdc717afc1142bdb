import { describeBackend } from '@/lib/filters/describe';
import { describeCode } from '@/lib/findings/catalogue';
import type { Flaw } from '@/lib/findings/flaw';
import type { Backend } from '@/lib/model/backend';
import { whyItWins } from '@/lib/model/dialect';
import type { Fault } from '@/lib/model/fault';
import { faultsOfRule } from '@/lib/model/fragment';
import { ANY_HOST, isWildcard } from '@/lib/model/hostname';
import { label } from '@/lib/snapshot/id';
import { listed } from '@/lib/text/sentence';
import { certificateFor, certifies } from '@/lib/trace/certificate';
import { expiryOf } from './expiry';
import type { Winners } from './rivals';
import type { Health } from './row';
import type { Way } from './way';

export interface Situation {
  host: string;
  main: Way;
  ways: readonly Way[];
  winners: Winners;
  /** The worst that the checks found on it. */
  flaw?: Flaw;
  now: number;
}

const SERVING: Health = { state: 'ok', summary: 'OK' };

/** The worst result stands for the row, and of equally bad ones the first. */
const checks: readonly ((situation: Situation) => Health | undefined)[] = [
  backends,
  certificate,
  otherFault,
  partlyBlocked,
  finding,
  unseenDoor,
];

const BADNESS = { ok: 0, unknown: 1, info: 2, warning: 3, error: 4 };

export function healthOf(situation: Situation): Health {
  const { blocked } = situation.main;
  if (blocked) return fromFault(blocked, blocked.stage === 'object' ? 'Refused' : 'Not served');
  let worst = shadowed(situation) ?? SERVING;
  for (const check of checks) {
    const health = check(situation);
    if (health && BADNESS[health.state] > BADNESS[worst.state]) worst = health;
  }
  return worst;
}

function fromFault({ severity, message }: Fault, summary: string): Health {
  return { state: severity === 'error' ? 'error' : 'warning', summary, reason: message };
}

function shadowed({ ways, winners, main }: Situation): Health | undefined {
  const winner = winners.get(main.rule);
  if (!winner || !main.door) return undefined;
  const who =
    winner.route === main.rule.route ? `Its own ${winner.origin.field}` : label(winner.route);
  const everywhere = ways.every((way) => way.blocked ?? winners.has(way.rule));
  const where = everywhere ? '' : ` on listener ${main.listener?.name}`;
  const why = whyItWins(main.door.dialect, winner, main.rule);
  return {
    state: 'warning',
    summary: 'Shadowed',
    reason: `${who} has the same match${where}, and wins by ${why}.`,
  };
}

export function isFailing({ fault, pods }: Backend): boolean {
  return fault !== undefined || (pods.state === 'known' && pods.ready === 0);
}

function backends({ main: { rule, answer } }: Situation): Health | undefined {
  if (answer)
    return answer.type === 'respond' && answer.fault
      ? fromFault(answer.fault, `Answers ${answer.status}`)
      : undefined;
  const used = rule.backends.filter((backend) => backend.share > 0);
  const failing = used.find(isFailing);
  if (!failing) return undefined;
  const whole = failing.pods.state === 'known' ? 'No ready pods' : 'Bad backend';
  const summary = used.every(isFailing) ? whole : 'Partly failing';
  const reason = failing.fault?.message ?? `${describeBackend(failing)} has no ready pods.`;
  return { state: 'error', summary, reason };
}

function certificate({ host, main: { tls, listener, rule }, now }: Situation): Health | undefined {
  const served = tls === 'terminate' ? certificateFor(host, listener, rule) : undefined;
  if (!served) return undefined;
  const { fault, notAfter, names = [], source, managed } = served;
  if (fault && fault.severity !== 'info') return fromFault(fault, 'Certificate');
  const said = (state: Health['state'], what: string): Health => ({
    state,
    summary: 'Certificate',
    reason: `The certificate from ${source} ${what}.`,
  });
  const expiry = notAfter === undefined ? undefined : expiryOf(notAfter, now);
  if (expiry && expiry.state !== 'ok') return said(expiry.state, expiry.words);
  if (host !== ANY_HOST && !isWildcard(host) && certifies(served, host) === false) {
    return said(
      'warning',
      `is for ${listed(names) || 'no DNS name'}, so clients will reject it for ${host}`,
    );
  }
  return managed?.ready === false
    ? said('warning', `is not ready, says ${label(managed.by)}`)
    : undefined;
}

/** A mirror or a backend without weight, for example: requests are served all the same. */
function otherFault({ main }: Situation): Health | undefined {
  const fault = faultsOfRule(main.rule).find(({ severity }) => severity !== 'info');
  return fault && { state: 'warning', summary: 'Has a fault', reason: fault.message };
}

function partlyBlocked({ ways }: Situation): Health | undefined {
  const fault = ways.find(({ blocked }) => blocked && blocked.severity !== 'info')?.blocked;
  return fault && { state: 'warning', summary: 'Partly served', reason: fault.message };
}

function finding({ flaw }: Situation): Health | undefined {
  return flaw && { state: 'warning', summary: describeCode(flaw.code).title, reason: flaw.message };
}

function unseenDoor({ main: { door, rule } }: Situation): Health | undefined {
  if (door && !door.assumed) return undefined;
  const reason =
    door?.assumptions?.[0] ?? `${label(rule.door)} is not among the objects that were read.`;
  return { state: 'unknown', summary: 'Assumed', reason };
}
