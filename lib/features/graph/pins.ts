import type { Layout, PlacedNode } from './layout';
import { NODE_HEIGHT } from './measure';

export interface Pin {
  node: PlacedNode;
  /** The x at which a line from it meets its trunk, or the next pin. */
  reach: number;
}

/**
 * The front door and the listener that have scrolled out of sight above the height `top`, while
 * their edges still run below it. Those on the `lit` path are preferred.
 */
export function pinsAt({ nodes, edges }: Layout, top: number, lit?: Set<string>): Pin[] {
  const inColumn = (column: PlacedNode['column']) => {
    const own = nodes.filter((node) => node.column === column);
    const isTaken = own.some((node) => Math.abs(node.y - top) < NODE_HEIGHT);
    const above = isTaken ? [] : own.filter((node) => node.y < top);
    return new Map(above.map((node) => [node.id, node]));
  };
  const passing = (sources: Map<string, PlacedNode>) => {
    const own = edges.filter(
      (edge) => sources.has(edge.source) && edge.end.y >= top + NODE_HEIGHT / 2,
    );
    return own.find((edge) => lit?.has(edge.id)) ?? own[0];
  };
  const [doors, listeners] = [inColumn('door'), inColumn('listener')];
  const toRoute = passing(listeners);
  const listener = toRoute && listeners.get(toRoute.source);
  const toListener = listener ? edges.find((edge) => edge.target === listener.id) : passing(doors);
  const door = toListener && doors.get(toListener.source);
  return [
    ...(door ? [{ node: door, reach: listener?.x ?? toListener.turn }] : []),
    ...(listener ? [{ node: listener, reach: toRoute.turn }] : []),
  ];
}
