import type { Condition, Match } from '@/lib/model/match';

/** One matcher as it is written, with however many values. */
interface Leaf {
  type: 'leaf';
  match: Match;
  first: Condition;
  negated: boolean;
}

type Tree = Leaf | { type: 'all' | 'any'; of: Tree[] };

/**
 * Traefik 2 keeps one note while it tries its routers, and answers 405 if that is set at the end.
 * A branch that fails only on its method sets it. Any later branch that fits wipes it, even in a
 * rule that then fails. Each negation, path and host pattern is a branch of its own.
 */
export function missesByMethod(match: Match, holds: (part: Match) => boolean): boolean {
  let isNoted = false;

  function branchFits(tree: Tree): boolean {
    let isWrongMethod = false;
    for (const part of partsOf(tree)) {
      if (partFits(part)) continue;
      if (part.type !== 'leaf' || part.negated || part.first.subject !== 'method') return false;
      isWrongMethod = true;
    }
    isNoted = isWrongMethod;
    return !isWrongMethod;
  }

  function partFits(part: Tree): boolean {
    if (part.type !== 'leaf') return part.of.some(branchFits);
    if (part.negated) return !branchFits({ ...part, negated: false });
    const fits = holds(part.match);
    if (fits && isPattern(part.first)) isNoted = false;
    return fits;
  }

  return !branchFits(treeOf(match, false)) && isNoted;
}

function partsOf(tree: Tree): Tree[] {
  return tree.type === 'all' ? tree.of.flatMap(partsOf) : [tree];
}

function isPattern({ subject, test }: Condition): boolean {
  return subject === 'path' || (subject === 'host' && test.kind !== 'exact');
}

/** Traefik's parser moves each negation down to the matchers. */
function treeOf(match: Match, negated: boolean): Tree {
  if (match.type === 'not') return treeOf(match.of, !negated);
  if (match.type === 'condition') return { type: 'leaf', match, first: match, negated };
  const [first] = match.of;
  const isOneMatcher =
    first?.type === 'condition' &&
    first.span &&
    match.of.every((one) => one.type === 'condition' && one.span === first.span);
  if (isOneMatcher) return { type: 'leaf', match, first, negated };
  const type = (match.type === 'all') === negated ? 'any' : 'all';
  return { type, of: match.of.map((one) => treeOf(one, negated)) };
}
