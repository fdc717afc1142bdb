import type { Match } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { holds, passes, unmet } from '@/lib/routing/match/holds';
import { isSameRule } from '@/lib/routing/walk/served';
import { conditionMiss } from './misses/condition';
import { DOUBT, type Miss } from './misses/miss';
import { placeMisses } from './misses/place';
import { doubtOfPurpose } from './purpose';
import { specificityOf } from './specificity';
import type { Scene } from './suspect';

/** A rule that may have been meant for a request, with all that keeps the two apart. */
export interface Candidate {
  rule: Rule;
  /** The first is the one to tell. */
  misses: [Miss, ...Miss[]];
  doubt: number;
}

export function candidateOf(scene: Scene, rule: Rule): Candidate | undefined {
  const { speaksHttp, tls } = scene.journey.call;
  const couldTake =
    rule.layer === 'http' ? speaksHttp : !speaksHttp || tls || rule.tls === 'passthrough';
  const inMatch = couldTake ? matchMisses(scene, rule) : undefined;
  if (!inMatch) return undefined;
  const { ending, listener } = scene.journey;
  // Where the host is another, the door and the listener that the request meets are chance.
  const isOtherHost = !rule.fault && inMatch.some(({ about }) => about === 'host');
  const inPlace = placeMisses(scene, rule, inMatch.length > 0).map((miss) =>
    isOtherHost ? { ...miss, doubt: miss.doubt / 10 } : miss,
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
  const misses: Candidate['misses'] = [first, ...rest];
  const ofPurpose = doubtOfPurpose(scene, rule, misses);
  if (ofPurpose === undefined) return undefined;
  // Of two rules that miss alike, the narrower says more about the request.
  const { path, rest: conditions } = specificityOf(rule);
  const ofBreadth = 0.04 / (1 + path + conditions);
  const doubt = misses.reduce((sum, miss) => sum + miss.doubt, ofPurpose + ofBreadth);
  return { rule, misses, doubt };
}

/** Undefined where one part of the match is too far from the request. */
function matchMisses(scene: Scene, rule: Rule): (Miss & { explainsFault?: boolean })[] | undefined {
  const { facts, call } = scene.journey;
  const { intended, fault } = rule;
  // A plain request has no server name. What it lacks is TLS, which the rule's place tells.
  const wantsTls = (part: Match) =>
    !call.tls &&
    part.type === 'condition' &&
    part.subject === 'sni' &&
    passes(part.test, call.host, facts.runtime);
  const parts = unmet(rule.match, facts).filter((part) => !wantsTls(part));
  if (parts.length && intended && holds(intended.match, facts)) {
    const yields = (other: Rule) => isSameRule(other, rule);
    return [{ doubt: DOUBT.slight, isMistake: true, fault: () => intended.fault, yields }];
  }
  const misses = parts.flatMap((part) => {
    const miss = conditionMiss(scene, rule, part);
    // A misspelt host fits no listener: then the slip is certain, and the fault only follows from it.
    const explainsFault =
      fault?.stage === 'attachment' && 'field' in part && part.field === fault.origin.field;
    return miss ? { ...miss, ...(explainsFault && { explainsFault, isMistake: true }) } : [];
  });
  return misses.length < parts.length ? undefined : misses;
}
