import { type Edge, EdgeLabelRenderer, type EdgeProps, getBezierPath } from '@xyflow/react';
import { X } from 'lucide-react';
import { cn } from '@/components/ui';
import type { Wire } from '@/lib/features/design/layout';
import { useGrip } from '../carry/carry';
import { useDesigner } from '../state/designer';
import { useProblemAt } from './card-parts';

export type WireEdge = Edge<{ wire: Wire }, 'wire'>;

export function WireView({ data, ...ends }: EdgeProps<WireEdge>) {
  return data && <Connection wire={data.wire} curve={getBezierPath(ends)} />;
}

/** Click it for its form and its delete button. Drag it to another target to move it. */
function Connection({
  wire: { origin, name },
  curve: [path, x, y],
}: {
  wire: Wire;
  curve: ReturnType<typeof getBezierPath>;
}) {
  const { selection, select, act } = useDesigner();
  const refused = useProblemAt(origin)?.severity === 'error';
  const selected = selection?.object === origin.object && selection.field === origin.field;
  const grip = useGrip({ part: { type: 'link', ...origin }, name: 'Connection', wired: true });
  return (
    <g className="nopan group fill-none" data-wire={name}>
      <path
        d={path}
        strokeDasharray={refused ? '5 4' : undefined}
        className={cn(
          'stroke-[1.5] group-hover:stroke-[2.5]',
          refused ? 'stroke-error' : selected ? 'stroke-accent' : 'stroke-subtle',
          selected && 'stroke-[2.5]',
        )}
      />
      <path
        d={path}
        {...grip}
        onClick={() => select(origin)}
        strokeWidth={16}
        pointerEvents="stroke"
        className="cursor-grab touch-none"
      />
      {selected && (
        <EdgeLabelRenderer>
          <button
            type="button"
            aria-label="Delete this connection"
            onClick={() => act({ type: 'remove', ...origin })}
            style={{ transform: `translate(${x}px, ${y}px) translate(-50%, -50%)` }}
            className="nopan pointer-events-auto absolute grid size-6 place-items-center rounded-full border border-line-strong bg-raised text-muted hover:text-error"
          >
            <X aria-hidden className="size-3" />
          </button>
        </EdgeLabelRenderer>
      )}
    </g>
  );
}
