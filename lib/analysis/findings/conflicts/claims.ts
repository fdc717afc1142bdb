import { groupBy } from '@/lib/base/collections/group';
import { byPrecedence, decidingCriterion } from '@/lib/model/dialect';
import { hostsOf } from '@/lib/model/hostname';
import { allOf, type Match } from '@/lib/model/match';
import { stemsOf } from '@/lib/model/path-index';
import type { Host, Served } from '../host';
import { signatureOf } from './subsumes';

/** One alternative of a rule's match, on one host. */
export interface Claim {
  way: Served;
  /** All must hold. None is an `all` or an `any`. */
  parts: readonly Match[];
  /** What every path that it takes starts with. */
  stem: string;
  /** Claims compete only within one arena. */
  arena: string;
}

const MAX_ALTERNATIVES = 64;

/** Of the claims with one stem, only this many of the strongest are tried against the others. */
const MAX_RIVALS = 16;

export function arenaOf({ door, listener }: Served): string {
  return door.assumed || door.dialect.isolatesListeners ? listener.id : listener.socket;
}

export function claimsOn({ name, served }: Host): Claim[] {
  const claims: Claim[] = [];
  for (const way of served) {
    const { rule } = way;
    const arena = arenaOf(way);
    const alternatives = alternativesOf(rule.match);
    const isPart = alternatives.length > 1;
    for (const parts of alternatives) {
      const match = isPart ? allOf(...parts) : rule.match;
      if (isPart && !hostsOf(match).includes(name)) continue;
      claims.push({ way, parts, stem: stemsOf(match)[0] ?? '', arena });
    }
  }
  return claims;
}

function alternativesOf(match: Match): Match[][] {
  if (match.type === 'any') return match.of.flatMap(alternativesOf).slice(0, MAX_ALTERNATIVES);
  if (match.type !== 'all') return [[match]];
  if (match.of.every(({ type }) => type === 'condition')) return [[...match.of]];
  return match.of.reduce<Match[][]>(
    (ways, part) =>
      alternativesOf(part)
        .flatMap((more) => ways.map((way) => [...way, ...more]))
        .slice(0, MAX_ALTERNATIVES),
    [[]],
  );
}

/** Sorts the winner first. A connection is offered to the stream rules before HTTP is read from it. */
export function byStrength({ way: a }: Claim, { way: b }: Claim): number {
  const tier = ({ rule }: Served) => Number(rule.layer === 'http');
  return tier(a) - tier(b) || byPrecedence(a.door.dialect)(a.rule, b.rule);
}

export function strongestOf(claims: readonly Claim[]): Claim | undefined {
  return claims.length ? claims.reduce((a, b) => (byStrength(a, b) <= 0 ? a : b)) : undefined;
}

/** Rivals by whether they beat a claim, lose to it, or are left in no order with it. */
export function rankedAgainst({ way: { rule, door } }: Claim, rivals: readonly Claim[]) {
  const ranks: Record<'stronger' | 'level' | 'weaker', Claim[]> = {
    stronger: [],
    level: [],
    weaker: [],
  };
  for (const rival of rivals) {
    const other = rival.way.rule;
    const lead =
      other.layer === rule.layer
        ? (decidingCriterion(door.dialect, other, rule)?.compare(other, rule) ?? 0)
        : Number(other.layer === 'stream') || -1;
    ranks[lead > 0 ? 'stronger' : lead < 0 ? 'weaker' : 'level'].push(rival);
  }
  return ranks;
}

interface Arena {
  byStem: Map<string, Claim[]>;
  lengths: number[];
  /** The strongest of each match, for the stems that have too many claims to try. */
  crowded: Map<string, Claim>;
}

/** One host's claims, indexed so that each finds its few rivals without meeting the rest. */
export class Rivalry {
  private readonly arenas = new Map<string, Arena>();

  constructor(claims: readonly Claim[]) {
    for (const [name, inArena] of groupBy(claims, ({ arena }) => arena)) {
      const byStem = groupBy(inArena, ({ stem }) => stem);
      const crowded = new Map<string, Claim>();
      const lengths = new Set<number>();
      for (const [stem, sharing] of byStem) {
        lengths.add(stem.length);
        if (sharing.length <= MAX_RIVALS) continue;
        for (const claim of sharing.sort(byStrength).toReversed()) crowded.set(keyOf(claim), claim);
        sharing.length = MAX_RIVALS;
      }
      this.arenas.set(name, { byStem, crowded, lengths: [...lengths] });
    }
  }

  isIn(arena: string): boolean {
    return this.arenas.has(arena);
  }

  /** Adds the claims whose stem is this one's or a start of it. */
  collectRivals(claim: Claim, rivals: Claim[]): void {
    const arena = this.arenas.get(claim.arena);
    if (!arena) return;
    for (const length of arena.lengths) {
      const sharing = length <= claim.stem.length && arena.byStem.get(claim.stem.slice(0, length));
      if (sharing) for (const rival of sharing) if (rival !== claim) rivals.push(rival);
    }
    const same = arena.crowded.size > 0 && arena.crowded.get(keyOf(claim));
    if (same && same !== claim) rivals.push(same);
  }
}

function keyOf({ parts, way }: Claim): string {
  return `${way.rule.tls} ${parts.map(signatureOf).sort().join()}`;
}
