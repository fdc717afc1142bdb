import { groupBy } from '@/lib/base/collections/group';
import type { Graph } from './graph';
import type { Layout, PlacedNode } from './layout';

/** The ids of the nodes and edges on any way from a front door to a Service through these nodes. */
export function pathThrough({ edges }: Graph, selected: readonly string[]): Set<string> {
  const lit = new Set(selected);
  for (const [near, far] of [
    ['source', 'target'],
    ['target', 'source'],
  ] as const) {
    const onward = groupBy(edges, (edge) => edge[near]);
    const reached = new Set(selected);
    for (const id of reached) {
      for (const edge of onward.get(id) ?? []) {
        reached.add(edge[far]);
        lit.add(edge.id).add(edge[far]);
      }
    }
  }
  return lit;
}

export type Direction = 'up' | 'down' | 'left' | 'right';

/** Up and down stay in the column. Left and right follow an edge to the nearest node. */
export function neighbour(
  { nodes, edges }: Layout,
  from: PlacedNode,
  direction: Direction,
): PlacedNode | undefined {
  const linked = new Set(
    edges.flatMap(({ source, target }) =>
      source === from.id ? target : target === from.id ? source : [],
    ),
  );
  const lies: Record<Direction, (node: PlacedNode) => boolean> = {
    up: (node) => node.x === from.x && node.y < from.y,
    down: (node) => node.x === from.x && node.y > from.y,
    left: (node) => node.x < from.x && linked.has(node.id),
    right: (node) => node.x > from.x && linked.has(node.id),
  };
  const distance = (node: PlacedNode) => Math.abs(node.y - from.y);
  return nodes.filter(lies[direction]).sort((a, b) => distance(a) - distance(b))[0];
}
