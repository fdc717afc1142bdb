import { useMemo } from 'react';
import { setUrlParams, usePanel, useUrlState } from '@/components/hooks';
import type { GraphNode } from '@/lib/features/graph/graph';
import type { Layout } from '@/lib/features/graph/layout';
import { pathThrough } from '@/lib/features/graph/walk';

/**
 * The panel's object is selected. `node` narrows that to one of its nodes, such as a listener.
 * With nothing selected, what the search names is lit.
 */
export function useSelection(layout: Layout) {
  const object = usePanel().id;
  const [chosen] = useUrlState('node');
  return useMemo(() => {
    const own = layout.nodes.filter((node) => node.object === object);
    // Every way to an exposed Service ends in its backend node, not only its own.
    const main = own.find((node) => node.column === 'backend') ?? own[0];
    const selected = own.find((node) => node.id === chosen) ?? (object ? main : undefined);
    const sought = selected ? [selected] : layout.nodes.filter((node) => node.found);
    const ids = sought.map(({ id }) => id);
    return { selected, inSight: sought[0], lit: ids.length ? pathThrough(layout, ids) : undefined };
  }, [layout, object, chosen]);
}

export function select(node: GraphNode | undefined): void {
  setUrlParams({ object: node?.object, node: node?.id }, { push: true });
}
