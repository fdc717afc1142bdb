import { groupBy } from '@/lib/base/collections/group';
import { COLUMNS, type Graph, type GraphNode } from './graph';

/** The ranks of a node's first and last source, and its own place in the graph as it came. */
interface Standing {
  first: number;
  last: number;
  place: number;
}

/**
 * Each node's own nodes in the next column, from the top; under `undefined`, the front doors.
 * A node belongs to its first source. Among its siblings it moves towards its other sources, and
 * towards the nodes that it shares a target with.
 */
export function ownership({ nodes, edges }: Graph): Map<string | undefined, GraphNode[]> {
  const incoming = groupBy(edges, (edge) => edge.target);
  const outgoing = groupBy(edges, (edge) => edge.source);
  const ranks = new Map<string, number>();
  const owned = new Map<string | undefined, GraphNode[]>();
  for (const column of COLUMNS) {
    const members = nodes
      .filter((node) => node.column === column)
      .map((node, place) => {
        const sources = (incoming.get(node.id) ?? [])
          .map(({ source }) => ({ id: source, rank: ranks.get(source) ?? 0 }))
          .sort((a, b) => a.rank - b.rank);
        const own = { first: sources[0]?.rank ?? 0, last: sources.at(-1)?.rank ?? 0, place };
        const targets = (outgoing.get(node.id) ?? []).map((edge) => edge.target);
        return { node, owner: sources[0]?.id, own, targets };
      });
    const atTarget = new Map<string, Standing>();
    for (const { own, targets } of members) {
      for (const target of targets) atTarget.set(target, spanning(own, atTarget.get(target)));
    }
    // Folds are found by their names, so among them the order of names stays.
    const keepOrder = members.some(({ node }) => node.opens);
    const sorted = members
      .map(({ node, owner, own, targets }) => {
        const near = targets.map((id) => atTarget.get(id)).reduce<Standing>(spanning, own);
        const [pull, place] = keepOrder ? [0, own.place] : [near.first + near.last, near.place];
        return { node, owner, first: own.first, pull, place };
      })
      .sort((a, b) => a.first - b.first || a.pull - b.pull || a.place - b.place);
    for (const { node, owner } of sorted) {
      ranks.set(node.id, ranks.size);
      if (!owned.get(owner)?.push(node)) owned.set(owner, [node]);
    }
  }
  return owned;
}

function spanning(a: Standing, b: Standing = a): Standing {
  return {
    first: Math.min(a.first, b.first),
    last: Math.max(a.last, b.last),
    place: Math.min(a.place, b.place),
  };
}
