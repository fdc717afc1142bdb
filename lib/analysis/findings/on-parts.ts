import { unique } from '@/lib/base/collections/group';
import type { Severity } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { hostsOf } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { isWithin } from '@/lib/model/origin';
import { isListed, type Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { type Flaw, NO_FLAWS } from './flaw';
import { type FlawIndex, flawIndexOf } from './flaws';
import { byPlace, inOrder } from './merge';
import { isBlockedBy } from './reach';
import { failsRequests } from './silence';

export type ProblemSeverity = 'error' | 'warning';

/** The severity of whatever has these flaws. Every screen asks here, so that none can differ. */
export function severityOf(flaws: readonly { severity?: Severity }[]): ProblemSeverity | undefined {
  if (flaws.some(({ severity }) => severity === 'error')) return 'error';
  return flaws.some(({ severity }) => severity === 'warning') ? 'warning' : undefined;
}

/** The errors and warnings that lie in an object or harm it: one for each field, the worst first. */
export function problemsOfObject(model: Model, id: Id, now = Date.now()): readonly Flaw[] {
  const index = flawIndexOf(model, now);
  return reported(index, flawsOfObject(model, index, id));
}

/** Those that would be its problems but for an annotation, as far as they make requests fail. */
export function silencedOn(model: Model, id: Id): readonly Flaw[] {
  const index = flawIndexOf(model, Date.now());
  const flaws = flawsOfObject(model, index, id);
  return byPlace(flaws.filter((flaw) => index.silenced.has(flaw) && failsRequests(flaw)));
}

function flawsOfObject(model: Model, index: FlawIndex, id: Id): readonly Flaw[] {
  const own = index.byObject.get(id) ?? NO_FLAWS;
  return index.byBlocked.size ? own.concat(blocking(model, index, model.rulesOf(id))) : own;
}

/** Those of its object's problems that lie in one listener or block it. */
export function problemsOfListener(model: Model, listener: Listener): readonly Flaw[] {
  const index = flawIndexOf(model, Date.now());
  const liesInIt = ({ origin, blocks }: Flaw) =>
    blocks?.some((id) => id === listener.id || id === listener.door) ||
    isWithin(origin, listener.origin);
  const owners = unique([listener.origin.object, listener.door]);
  return reported(
    index,
    owners.flatMap((id) => index.byObject.get(id) ?? NO_FLAWS).filter(liesInIt),
  );
}

function reported({ silenced }: FlawIndex, flaws: readonly Flaw[]): readonly Flaw[] {
  if (!flaws.length) return NO_FLAWS;
  const serious = flaws.filter((flaw) => flaw.severity !== 'info' && !silenced.has(flaw));
  return serious.length > 1 ? byPlace(serious).sort(inOrder) : serious;
}

/** The errors and warnings of some rules, each list the worst first. */
export interface RuleProblems {
  reported: readonly Flaw[];
  silenced: readonly Flaw[];
}

const NO_PROBLEMS: RuleProblems = { reported: NO_FLAWS, silenced: NO_FLAWS };

/** The part of a route's problems that bears on these rules for one host. Each bears on some. */
export function problemsOfRules(
  model: Model,
  host: string,
  rules: readonly [Rule, ...Rule[]],
  now: number,
): RuleProblems {
  const index = flawIndexOf(model, now);
  const [{ route }] = rules;
  const own = index.byObject.get(route);
  const blocks = blocking(model, index, rules, host);
  if (!own && !blocks.length) return NO_PROBLEMS;
  const { byRule, general } = spreadOver(model.rulesOf(route), own ?? NO_FLAWS);
  const particular = rules.flatMap((rule) => byRule.get(rule) ?? NO_FLAWS);
  const onHost = particular.filter((flaw) => (flaw.host ?? host) === host);
  const flaws = unique([...onHost, ...general, ...blocks])
    .filter(({ severity }) => severity !== 'info')
    .sort(inOrder);
  return {
    reported: flaws.filter((flaw) => !index.silenced.has(flaw)),
    silenced: flaws.filter((flaw) => index.silenced.has(flaw)),
  };
}

/** What is wrong with the front doors and listeners that these rules are on. */
function blocking(
  model: Model,
  { byBlocked }: FlawIndex,
  rules: readonly Rule[],
  host?: string,
): readonly Flaw[] {
  if (!byBlocked.size) return NO_FLAWS;
  const found = new Set<Flaw>();
  for (const rule of rules) {
    for (const key of [rule.door, rule.listener ?? '']) {
      for (const flaw of byBlocked.get(key) ?? NO_FLAWS)
        if (isBlockedBy(model, rule, flaw, host)) found.add(flaw);
    }
  }
  return [...found];
}

interface Spread {
  byRule: Map<Rule, Flaw[]>;
  /** Those of the route as a whole. */
  general: Flaw[];
}

/** By a route's list of flaws, so that a route with many rules is gone through once. */
const spreads = new WeakMap<readonly Flaw[], Spread>();

function spreadOver(rules: readonly Rule[], flaws: readonly Flaw[]): Spread {
  const known = spreads.get(flaws);
  if (known) return known;
  const listed = new Set(rules.filter(isListed));
  const spread: Spread = { byRule: new Map(), general: [] };
  for (const flaw of flaws) {
    const victims = victimsAmong(listed, flaw);
    if (!victims.length) spread.general.push(flaw);
    for (const rule of victims) spread.byRule.set(rule, [...(spread.byRule.get(rule) ?? []), flaw]);
  }
  spreads.set(flaws, spread);
  return spread;
}

/** Those that it names, or else those that it lies in, or else those on its host. */
function victimsAmong(rules: ReadonlySet<Rule>, flaw: Flaw): Rule[] {
  const { rule, origin, host } = flaw;
  if (flaw.rules) return [...rules].filter((one) => flaw.rules?.has(one));
  if (rule && rules.has(rule)) return [rule];
  const onHost = [...rules].filter((one) => !host || hostsOf(one.match).includes(host));
  const around = onHost.filter((one) => isWithin(origin, one.origin));
  return around.length || !host ? around : onHost;
}
