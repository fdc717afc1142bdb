import { uniqueBy } from '@/lib/base/collections/group';
import type { Id } from '@/lib/objects/snapshot/id';
import { counted, edgeBetween, type Graph, type GraphNode, nodeId } from './graph';
import { marksOfAll } from './problems';

const PAGE = 40;
const NOUNS = { door: 'more front door', listener: 'more listener' };

/**
 * Thins a column of hundreds down to the nodes that lead to a drawn one, and a page of the others.
 * One node stands for the rest, and opens the next page.
 */
export function thinCrowd(
  graph: Graph,
  column: 'door' | 'listener',
  open: readonly string[],
  sought: ReadonlySet<Id>,
): Graph {
  const pages = open.map((key) => Number(new RegExp(`^${column}s:(\\d+)$`).exec(key)?.[1] ?? 1));
  const page = Math.max(1, ...pages);
  const drawn = new Set(graph.nodes.filter((node) => !node.opens).map((node) => node.id));
  const leading = new Set(graph.edges.filter((e) => drawn.has(e.target)).map((e) => e.source));
  const rest = graph.nodes
    .filter((node) => node.column === column && !leading.has(node.id))
    .slice(page * PAGE)
    .filter((node) => !node.object || !sought.has(node.object));
  if (rest.length < 2) return graph;

  const crowd: GraphNode = {
    id: nodeId(column, 'more'),
    column,
    name: counted(rest.length, NOUNS[column]),
    kind: '',
    detail: 'Folded',
    presence: 'present',
    ...marksOfAll(rest),
    opens: `${column}s:${page + 1}`,
  };
  const hidden = new Set(rest.map((node) => node.id));
  const standIn = (id: string) => (hidden.has(id) ? crowd.id : id);
  const edges = graph.edges.map((edge) =>
    hidden.has(edge.source) || hidden.has(edge.target)
      ? edgeBetween(standIn(edge.source), standIn(edge.target), edge.type)
      : edge,
  );
  return {
    nodes: [...graph.nodes.filter((node) => !hidden.has(node.id)), crowd],
    edges: uniqueBy(edges, (edge) => edge.id),
  };
}
