import type { RequestChange } from '@/lib/analysis/impact/change';
import { deepEqual } from '@/lib/base/collections/equal';
import { groupBy } from '@/lib/base/collections/group';
import { byPrecedence } from '@/lib/model/dialect';
import { covers } from '@/lib/model/hostname';
import { required } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { holds, passes } from '@/lib/routing/match/holds';
import { type Call, callOf } from '@/lib/routing/request/request';
import { type Journey, walk } from '@/lib/routing/walk/walk';
import type { Output } from './emit/output';
import { intersection, promoted } from './match/overlap';
import { type Shape, shapeKey, takes } from './match/shape';
import { claimOf, NO_ACTION, type Piece, type Site, writtenAt } from './piece';
import type { Translation } from './translation';

const MOST_NAMES = 64;

/** One attempt at the migration, and how it differs from the source. */
export interface Round {
  output: Output;
  after: Model;
  changes: RequestChange[];
}

/**
 * The Gateway API has no priorities, so where two rules overlap the wrong one may win. Each changed
 * request shows such a place, and the pieces are mended there: the loser goes if it never won, and
 * otherwise the overlap gets a match of its own.
 */
export class Repair {
  /** In the order in which they are written. */
  readonly pieces: Set<Piece>;
  private readonly own: Map<string, Piece[]>;
  /** For a piece that wrongly wins, the patch that was last tried against it for each rightful one. */
  private readonly patches = new Map<Piece, Map<string, Piece | undefined>>();
  private readonly claims = new Set<string>();
  /** The patches of this round, which have not been tried yet. */
  private readonly untried = new Set<Piece>();
  private isChanged = false;

  constructor(
    private readonly translation: Translation,
    pieces: readonly Piece[],
  ) {
    this.pieces = new Set(pieces);
    this.own = groupBy(pieces, ({ rule, site }) => `${site.key} ${writtenAt(rule)}`);
    for (const piece of pieces) this.claims.add(this.keyOf(piece));
  }

  /** Whether it changed anything. */
  mend(round: Round): boolean {
    this.isChanged = false;
    this.untried.clear();
    for (const change of round.changes) {
      for (const [old, winner] of this.contestsOf(change, round)) {
        if (this.pieces.has(winner)) this.settle(old, winner, change);
      }
    }
    return this.isChanged;
  }

  /** Takes out each piece whose very requests an older winner has too. Whether there was one. */
  dropTwins(): boolean {
    const { size } = this.pieces;
    const written = [...this.pieces].filter(({ role }) => role === 'main' || role === 'extra');
    for (const twins of groupBy(written, claimOf).values()) {
      const [, ...losers] = twins.sort((a, b) =>
        byPrecedence(a.site.target.from.dialect)(a.rule, b.rule),
      );
      for (const loser of losers) this.remove(loser);
    }
    return this.pieces.size < size;
  }

  /** The old journey and the piece that now wins, on each port where the change was met. */
  *contestsOf(
    { request, requestAfter, ports }: RequestChange,
    { after, output }: Round,
  ): Generator<[Journey, Piece]> {
    const sample = callOf(request);
    for (const [scheme, port] of ports.map((one) => one.split(':'))) {
      const elsewhere = callOf({ url: `${scheme}://${sample.dialled}:${port}` });
      const call: Call = {
        ...sample,
        scheme: elsewhere.scheme,
        tls: elsewhere.tls,
        sni: elsewhere.sni,
        port: elsewhere.port,
      };
      const old = walk(this.translation.model, call);
      const { winner, facts } = walk(after, { ...call, via: (requestAfter ?? request).via });
      const candidates = (winner && output.placed.get(writtenAt(winner))) ?? [];
      const isThere = ({ site }: Piece) =>
        site.listener.ports.includes(call.port) && (site.protocol === 'HTTP') === !call.tls;
      for (const piece of candidates)
        if (isThere(piece) && takes(piece.shape, call.host, facts)) yield [old, piece];
    }
  }

  private settle(old: Journey, winner: Piece, { kinds }: RequestChange): void {
    const { site } = winner;
    const rightful = old.winner?.layer === 'http' ? old.winner : undefined;
    const on = (rule: Rule) =>
      (this.own.get(`${site.key} ${writtenAt(rule)}`) ?? []).filter((one) => one.rule === rule);
    const takesIt = ({ shape }: Piece) => takes(shape, old.call.host, old.facts);
    const exclusionsOf = (rule: Rule) => on(rule).filter(({ role }) => role === 'block');
    if (rightful === winner.rule && winner.role !== 'block') return this.keepMiddlewares(winner);
    if (winner.role !== 'block' && !holds(winner.rule.match, old.facts)) {
      // It takes what its rule excluded, and the block for that is outranked.
      const block = on(winner.rule).find((one) => one.role === 'block' && takesIt(one));
      if (block) return this.outrank(winner, block, []);
      // Or its wildcard takes more labels than the old one did. Only the names that routes have can be won back.
      const piece = rightful && on(rightful).find((one) => one.role !== 'block' && takesIt(one));
      const isForeign = (host: string) =>
        covers(winner.shape.host, host) &&
        !required(winner.rule.match, 'host').every(({ test }) => passes(test, host, {}));
      const named =
        piece?.shape.host === old.call.host
          ? [old.call.host]
          : this.translation.hosts().slice(0, MOST_NAMES);
      for (const host of named.filter(isForeign)) {
        if (piece && covers(piece.shape.host, host))
          this.outrank(
            winner,
            { ...piece, shape: { ...piece.shape, host } },
            exclusionsOf(piece.rule),
          );
      }
      return;
    }
    if (!rightful || rightful === winner.rule) return;
    const piece = on(rightful).find((one) => one.role !== 'block' && takesIt(one));
    // Where both redirect alike, the change is the proxy's, and the order can't mend it.
    if (piece && !piece.action.backendRefs.length && deepEqual(piece.action, winner.action)) return;
    if (piece) return this.outrank(winner, piece, exclusionsOf(rightful));
    // On its own proxy an old rule still works, and a block would take its requests too.
    const wasGuarded =
      (kinds.includes('authentication-lost') && !site.target.isSameProxy) ||
      this.translation.closed.has(rightful);
    const block =
      wasGuarded &&
      winner.action.backendRefs.length > 0 &&
      this.translation.blocksOf(rightful, site).find((one) => !one.isWider && takesIt(one));
    if (block) this.outrank(winner, block, []);
  }

  /** A standard filter turned out not to do quite the same. */
  private keepMiddlewares({ rule, site }: Piece): void {
    const key = writtenAt(rule);
    if (!site.target.isSameProxy || this.translation.isPlain || this.translation.verbatim.has(key))
      return;
    this.translation.verbatim.add(key);
    for (const piece of this.pieces) {
      if (
        piece.role === 'block' ||
        piece.rule.route !== rule.route ||
        writtenAt(piece.rule) !== key
      )
        continue;
      const { action = piece.action } = this.translation.convert(
        piece.rule,
        piece.site,
        piece.shape,
      );
      this.isChanged ||= JSON.stringify(action) !== JSON.stringify(piece.action);
      piece.action = action;
    }
  }

  private outrank(winner: Piece, rightful: Piece, exclusions: Piece[]): void {
    const tried = this.patches.get(winner) ?? new Map<string, Piece | undefined>();
    this.patches.set(winner, tried);
    const key = this.keyOf(rightful);
    const overlap = intersection(rightful.shape, winner.shape);
    const earlier = tried.get(key);
    if (earlier && this.untried.has(earlier)) return;
    // Controllers differ on where a regex ranks, so a block keeps its prefix beside one.
    if (earlier && earlier.role !== 'block') this.remove(earlier);
    const isOverruled = overlap && shapeKey(overlap) === shapeKey(winner.shape);
    const isNew = overlap && !this.claims.has(this.keyOf({ ...rightful, shape: overlap }));
    if (isOverruled && winner.isWider) return;
    if (isOverruled) this.remove(winner);
    // A winner that was only meant to outrank a third piece leaves that duty to its successor.
    if (isOverruled && (!isNew || winner.role === 'main' || winner.role === 'extra')) return;

    const next = earlier ? promoted(earlier.shape) : isNew ? overlap : overlap && promoted(overlap);
    const patch = !tried.has(key) || earlier ? next && this.add(rightful, next) : undefined;
    tried.set(key, patch);
    for (const block of patch ? exclusions : []) {
      const shape = patch && intersection(block.shape, patch.shape);
      if (shape) this.add(block, shape);
    }
    if (!patch && winner.role === 'extra') this.remove(winner);
  }

  private add({ rule, site, role }: Piece, shape: Shape): Piece | undefined {
    const action =
      role === 'block' ? NO_ACTION : this.translation.convert(rule, site, shape).action;
    const patch: Piece | undefined = action && {
      rule,
      site,
      shape,
      action,
      role: role === 'block' ? role : 'patch',
    };
    if (!patch || shape.path.value.length > 1000 || this.claims.has(this.keyOf(patch)))
      return undefined;
    this.claims.add(this.keyOf(patch));
    this.pieces.add(patch);
    this.untried.add(patch);
    this.isChanged = true;
    return patch;
  }

  remove(piece: Piece): void {
    this.isChanged = this.pieces.delete(piece) || this.isChanged;
    // A piece that was taken out may come back as a patch, where the rule that beat it does not reach.
    if (piece.role === 'main') this.claims.delete(this.keyOf(piece));
  }

  private keyOf(piece: { rule: Rule; site: Site; shape: Shape; role: Piece['role'] }): string {
    return `${claimOf(piece)} ${writtenAt(piece.rule)} ${piece.rule.order} ${piece.role === 'block'}`;
  }
}
