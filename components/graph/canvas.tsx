import { Position, ReactFlowProvider } from '@xyflow/react';
import { type KeyboardEvent, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { FlowView } from '@/components/flow/flow-view';
import { usePanel } from '@/components/hooks';
import { cn } from '@/components/ui';
import type { Layout, PlacedNode } from '@/lib/features/graph/layout';
import { type Direction, neighbour } from '@/lib/features/graph/walk';
import { ColumnTitles } from './column-titles';
import { Legend } from './legend';
import { type CardNode, Emphasis, NodeCard } from './node-card';
import { Pinned } from './pinned';
import { MARGIN, useCamera } from './use-camera';
import { select, useSelection } from './use-selection';
import { Wire, type WireEdge } from './wire';

interface Props {
  layout: Layout;
  /** When it changes, the view goes back to the top. */
  subject: string;
}

const NODE_TYPES = { card: NodeCard };
const EDGE_TYPES = { wire: Wire };
const DRAWN_AT_ONCE = 160;
const ARROWS = new Map<string, Direction>([
  ['ArrowUp', 'up'],
  ['ArrowDown', 'down'],
  ['ArrowLeft', 'left'],
  ['ArrowRight', 'right'],
]);

export function Canvas(props: Props) {
  return (
    <ReactFlowProvider>
      <Flow {...props} />
    </ReactFlowProvider>
  );
}

function Flow({ layout, subject }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const panel = usePanel();
  const { selected, inSight, lit } = useSelection(layout);
  const camera = useCamera(frame, layout, subject, inSight);
  const [visited, setVisited] = useState<string>();
  const current = layout.nodes.find((node) => node.id === visited) ?? selected ?? layout.nodes[0];

  const nodes = useMemo(() => layout.nodes.map(cardNode), [layout]);
  const edges = useMemo(() => wireEdges(layout, lit), [layout, lit]);
  const emphasis = useMemo(
    () => ({ selected: selected?.id, lit, tabStop: current?.id, visit: setVisited }),
    [selected?.id, lit, current?.id],
  );

  async function focus(node: PlacedNode | undefined) {
    if (!node) return;
    await camera.reveal(node);
    // A node out of sight is drawn only once the camera has reached it.
    requestAnimationFrame(() => {
      const card = `[data-node="${CSS.escape(node.id)}"]`;
      frame.current?.querySelector<HTMLElement>(card)?.focus({ preventScroll: true });
    });
  }

  // A fold vanishes as it opens, so the focus goes to the first node that has come out of it.
  const before = useRef(layout);
  const keepFocus = useEffectEvent(() => {
    const { nodes: earlier } = before.current;
    before.current = layout;
    const fold = earlier.find(({ id, opens }) => opens && id === visited);
    const { activeElement, body } = document;
    if (!fold || (activeElement !== body && !frame.current?.contains(activeElement))) return;
    const known = new Set(earlier.map(({ id }) => id));
    void focus(layout.nodes.find(({ id, column }) => column === fold.column && !known.has(id)));
  });
  useEffect(() => keepFocus(), [layout]);

  function onKeyDown(event: KeyboardEvent) {
    const direction = ARROWS.get(event.key);
    if (event.key === 'Escape' && selected && !selected.object) select(undefined);
    if (!direction || !current || event.altKey || event.metaKey) return;
    event.preventDefault();
    const onCard = event.target !== event.currentTarget;
    void focus(onCard ? neighbour(layout, current, direction) : current);
  }

  return (
    <>
      <ColumnTitles columns={layout.columns} hidden={!camera.ready} />
      {/* In a narrow window the panel lies over the page, and would cover the selection. */}
      <div
        className={cn('flex min-h-0 grow flex-col bg-canvas', panel.id && 'md:max-[1360px]:mr-112')}
      >
        <Emphasis value={emphasis}>
          <FlowView
            frame={frame}
            camera={camera}
            legend={<Legend />}
            aria-label="Graph. The arrow keys move between nodes, and Enter opens one."
            tabIndex={0}
            onKeyDown={onKeyDown}
            className="-outline-offset-2"
            nodes={nodes}
            edges={edges}
            nodeTypes={NODE_TYPES}
            edgeTypes={EDGE_TYPES}
            onPaneClick={() => select(undefined)}
            onlyRenderVisibleElements={nodes.length > DRAWN_AT_ONCE}
            defaultViewport={{ x: MARGIN, y: MARGIN, zoom: 1 }}
            translateExtent={camera.extent}
            minZoom={0.1}
          >
            <Pinned layout={layout} />
          </FlowView>
        </Emphasis>
      </div>
    </>
  );
}

/** With its size and handles given, React Flow need not draw a node to place its edges. */
function cardNode(node: PlacedNode): CardNode {
  const { id, x, y, width, height } = node;
  const handles: CardNode['handles'] = [
    { type: 'target', position: Position.Left, x: 0, y: height / 2 },
    { type: 'source', position: Position.Right, x: width, y: height / 2 },
  ];
  return { id, type: 'card', position: { x, y }, width, height, handles, data: { node } };
}

/** Edges share trunks, so the ones that should show are drawn last. */
function wireEdges({ edges }: Layout, lit: Set<string> | undefined): WireEdge[] {
  const layer = (edge: Layout['edges'][number]) =>
    lit?.has(edge.id) ? 2 : +(edge.type === 'link');
  return edges
    .toSorted((a, b) => layer(a) - layer(b))
    .map((edge) => ({
      id: edge.id,
      type: 'wire',
      source: edge.source,
      target: edge.target,
      ariaLabel: [edge.id, edge.label, edge.reason].filter(Boolean).join('. '),
      data: { edge, lit: lit?.has(edge.id) },
    }));
}
