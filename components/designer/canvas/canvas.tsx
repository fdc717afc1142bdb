import { Background, Position, ReactFlowProvider } from '@xyflow/react';
import { type KeyboardEvent, useMemo, useRef } from 'react';
import { FlowView } from '@/components/flow/flow-view';
import { cn, ErrorState, LoadingState, Notice } from '@/components/ui';
import { type Box, SIZE, type Wire } from '@/lib/features/design/layout';
import { useZone } from '../carry/carry';
import { useDesigner } from '../state/designer';
import { type CardNode, CardView } from './card-node';
import { isRemovalKey } from './card-parts';
import { MessageLine } from './message-line';
import { useArrangement } from './use-arrangement';
import { useCamera } from './use-camera';
import { type WireEdge, WireView } from './wire-edge';

const NODE_TYPES = { card: CardView };
const EDGE_TYPES = { wire: WireView };
const DRAWN_AT_ONCE = 80;

export function Canvas({ className }: { className?: string }) {
  const { loaded, broken, error, retry } = useDesigner().review;
  return (
    <section
      aria-label="Canvas"
      className={cn('relative flex min-h-0 min-w-0 flex-col bg-sunken', className)}
    >
      {broken && (
        <Notice banner state="warning" title="The YAML can't be read.">
          The canvas keeps its last good state until it is mended.
        </Notice>
      )}
      {loaded && error && (
        <Notice banner state="error">
          {error.message}
        </Notice>
      )}
      {loaded && (
        <ReactFlowProvider>
          <Flow />
        </ReactFlowProvider>
      )}
      {!loaded && (error ? <ErrorState error={error} onRetry={retry} /> : <LoadingState />)}
      <MessageLine />
    </section>
  );
}

function Flow() {
  const { review, selection, select, remove } = useDesigner();
  const frame = useRef<HTMLDivElement>(null);
  const { layout, onNodesChange } = useArrangement(review.board);
  const nodes = useMemo(() => layout.boxes.map(nodeOf), [layout]);
  const edges = useMemo(() => layout.wires.map(edgeOf), [layout]);
  const camera = useCamera(frame, layout, selection?.object);

  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'Escape') select(undefined);
    if (selection && isRemovalKey(key)) remove(selection);
  }

  return (
    <div
      {...useZone({ type: 'canvas' })}
      className="flex min-h-0 grow flex-col -outline-offset-4 outline-accent data-over:data-[verdict=accepts]:outline-1 data-over:data-[verdict=accepts]:outline-dashed"
    >
      <FlowView
        frame={frame}
        camera={camera}
        aria-label="The draft's routes. Tab moves between parts, Enter opens a form, Delete removes."
        tabIndex={-1}
        onKeyDown={onKeyDown}
        className="outline-none"
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onPaneClick={() => select(undefined)}
        onlyRenderVisibleElements={nodes.length > DRAWN_AT_ONCE}
        minZoom={0.2}
        nodesDraggable
        onNodesChange={onNodesChange}
      >
        <Background gap={18} bgColor="transparent" color="var(--color-line-strong)" />
      </FlowView>
    </div>
  );
}

function nodeOf({ id, card, x, y, width, height, outlets }: Box): CardNode {
  const point = { width: 0, height: 0 };
  const handles: CardNode['handles'] = [
    { type: 'target', position: Position.Left, x: 0, y: SIZE.header / 2, ...point },
    ...[...outlets].map(([name, top]) => ({
      id: name,
      type: 'source' as const,
      position: Position.Right,
      x: width,
      y: top,
      ...point,
    })),
  ];
  return {
    id,
    type: 'card',
    position: { x, y },
    width,
    height,
    measured: { width, height },
    handles,
    dragHandle: '[data-move]',
    data: { card, outlets },
    style: { pointerEvents: 'all', cursor: 'default' },
  };
}

function edgeOf(wire: Wire): WireEdge {
  const { origin, from, outlet, to, name } = wire;
  return {
    id: `${origin.object} ${origin.field} ${name}`,
    type: 'wire',
    source: from,
    sourceHandle: outlet,
    target: to,
    ariaLabel: name,
    data: { wire },
  };
}
