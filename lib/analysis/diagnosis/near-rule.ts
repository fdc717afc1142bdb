import type { Match } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { holds, passes, unmet } from '@/lib/routing/match/holds';
import { isSameRule } from '@/lib/routing/walk/served';
import type { Trip } from '@/lib/routing/walk/walk';
import { conditionMiss } from './misses/condition';
import { type Miss, SCORE } from './misses/miss';
import { placeMisses } from './misses/place';
import { scoreOfPurpose } from './purpose';
import { specificityOf } from './specificity';

/** A rule that may have been meant for a request, with all that keeps the two apart. */
export interface NearRule {
  rule: Rule;
  /** The first is the one to tell. */
  misses: [Miss, ...Miss[]];
  score: number;
}

export function nearRuleOf(trip: Trip, rule: Rule): NearRule | undefined {
  const { speaksHttp, tls } = trip.journey.request;
  const couldTake =
    rule.layer === 'http' ? speaksHttp : !speaksHttp || tls || rule.tls === 'passthrough';
  const inMatch = couldTake ? matchMisses(trip, rule) : undefined;
  if (!inMatch) return undefined;
  const { ending, listener } = trip.journey;
  // Where the host is another, the door and the listener that the request meets are chance.
  const isOtherHost = !rule.fault && inMatch.some(({ about }) => about === 'host');
  const inPlace = placeMisses(trip, rule, inMatch.length > 0).map((miss) =>
    isOtherHost ? { ...miss, score: miss.score / 10 } : miss,
  );
  const isPathTried = Boolean(listener ?? rule.fault);
  const leads =
    (ending.type === 'no-listener' && !rule.fault) ||
    (isOtherHost && !inPlace.some(({ isMistake }) => isMistake)) ||
    inMatch.some(
      ({ about, explainsFault }) => explainsFault || (about === 'far-path' && isPathTried),
    );
  const [first, ...rest] = leads ? [...inMatch, ...inPlace] : [...inPlace, ...inMatch];
  if (!first) return undefined;
  const misses: NearRule['misses'] = [first, ...rest];
  const ofPurpose = scoreOfPurpose(trip, rule, misses);
  if (ofPurpose === undefined) return undefined;
  // Of two rules that miss alike, the narrower says more about the request.
  const { path, rest: conditions } = specificityOf(rule);
  const ofBreadth = 0.04 / (1 + path + conditions);
  const score = misses.reduce((sum, miss) => sum + miss.score, ofPurpose + ofBreadth);
  return { rule, misses, score };
}

/** Undefined where one part of the match is too far from the request. */
function matchMisses(trip: Trip, rule: Rule): (Miss & { explainsFault?: boolean })[] | undefined {
  const { facts, request } = trip.journey;
  const { intended, fault } = rule;
  // A plain request has no server name. What it lacks is TLS, which the rule's place tells.
  const wantsTls = (part: Match) =>
    !request.tls &&
    part.type === 'condition' &&
    part.subject === 'sni' &&
    passes(part.test, request.host, facts.runtime);
  const parts = unmet(rule.match, facts).filter((part) => !wantsTls(part));
  if (parts.length && intended && holds(intended.match, facts)) {
    const yields = (other: Rule) => isSameRule(other, rule);
    return [{ score: SCORE.slight, isMistake: true, fault: () => intended.fault, yields }];
  }
  const misses = parts.flatMap((part) => {
    const miss = conditionMiss(trip, rule, part);
    // A misspelt host fits no listener: then the slip is certain, and the fault only follows from it.
    const explainsFault =
      fault?.stage === 'attachment' && 'field' in part && part.field === fault.origin.field;
    return miss ? { ...miss, ...(explainsFault && { explainsFault, isMistake: true }) } : [];
  });
  return misses.length < parts.length ? undefined : misses;
}
