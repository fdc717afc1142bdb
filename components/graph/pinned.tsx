import { useViewport, ViewportPortal } from '@xyflow/react';
import { use } from 'react';
import { cn } from '@/components/ui';
import type { Layout } from '@/lib/features/graph/layout';
import { NODE_HEIGHT } from '@/lib/features/graph/measure';
import { pinsAt } from '@/lib/features/graph/pins';
import { Card, Emphasis } from './node-card';

const INSET = 10;

/** Keeps the front door and the listener of the routes in sight at the top, like a table's header. */
export function Pinned({ layout }: { layout: Layout }) {
  const { y, zoom } = useViewport();
  const { lit } = use(Emphasis);
  const top = (INSET - y) / zoom;
  return (
    <ViewportPortal>
      {pinsAt(layout, top, lit).map(({ node, reach }) => (
        <div
          key={node.id}
          aria-hidden
          className="absolute flex items-center"
          style={{ left: node.x, top, width: reach - node.x, height: NODE_HEIGHT }}
        >
          <div className="h-full" style={{ width: node.width }}>
            <Card node={node} pinned />
          </div>
          <div
            className={cn(
              'grow border-t',
              !lit
                ? 'border-subtle'
                : lit.has(node.id)
                  ? 'border-t-2 border-accent'
                  : 'border-line-strong',
            )}
          />
        </div>
      ))}
    </ViewportPortal>
  );
}
