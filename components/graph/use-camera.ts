import { type CoordinateExtent, useReactFlow } from '@xyflow/react';
import { type RefObject, useEffect, useEffectEvent, useMemo } from 'react';
import { useSize } from '@/components/flow/use-size';
import type { Layout, PlacedNode } from '@/lib/features/graph/layout';

export const MARGIN = 20;
/** Smaller than this, names can't be read, and panning is the better way to see the rest. */
const READABLE = 0.85;
/** Down to this the graph is only drawn smaller. Then its cards narrow. */
const COMFORTABLE = 0.95;

/** How wide a layout may be in a frame of this width. */
export const roomIn = (width: number) => (width - 2 * MARGIN) / COMFORTABLE;

/** Keeps the four columns across the frame, and the selection in sight. */
export function useCamera(
  frame: RefObject<HTMLElement | null>,
  layout: Layout,
  subject: string,
  selected: PlacedNode | undefined,
) {
  const flow = useReactFlow();
  const { width } = useSize(frame);

  function across() {
    const zoom = Math.min(1, Math.max(READABLE, (width - 2 * MARGIN) / layout.width));
    const spare = width - layout.width * zoom;
    // Where the columns don't all fit, a route is shown with its Services.
    const fromRight = selected?.column === 'route' && spare < 2 * MARGIN;
    return { zoom, x: fromRight ? spare - MARGIN : Math.max(MARGIN, spare / 2) };
  }

  function reveal(node: PlacedNode | undefined, { x, y, zoom } = flow.getViewport()) {
    const height = frame.current?.clientHeight ?? 0;
    if (!node) return flow.setViewport({ x, y, zoom });
    const top = y + node.y * zoom;
    const hidden = top < 0 || top + node.height * zoom > height;
    return flow.setViewport({
      zoom,
      x: between(x, MARGIN - node.x * zoom, width - MARGIN - (node.x + node.width) * zoom),
      y: hidden ? Math.min(MARGIN, height / 2 - node.y * zoom) : y,
    });
  }

  const reset = () => reveal(selected, { ...across(), y: MARGIN });
  const refit = useEffectEvent(() => {
    const now = flow.getViewport();
    const { x, zoom } = across();
    // The selection, or else the top row, stays where it is on the screen.
    const anchor = selected?.y ?? (MARGIN - now.y) / now.zoom;
    const y = now.y + anchor * (now.zoom - zoom);
    const lowest = Math.min(MARGIN, (frame.current?.clientHeight ?? 0) / 2 - layout.height * zoom);
    void reveal(selected, { x, zoom, y: between(y, lowest, MARGIN) });
  });
  const onSubject = useEffectEvent(() => void reset());
  const onSelect = useEffectEvent(() => void reveal(selected));

  const ready = flow.viewportInitialized && width > 0;
  useEffect(() => (ready ? onSubject() : undefined), [ready, subject]);
  useEffect(() => (ready ? refit() : undefined), [ready, width, layout.width, layout.height]);
  useEffect(() => (ready ? onSelect() : undefined), [ready, selected?.id]);

  // Scrolling stops near the last row. The bounds are never smaller than a screen, or it would jump.
  const extent = useMemo(
    (): CoordinateExtent => [
      [-1500, -2 * MARGIN],
      [layout.width + 1500, Math.max(layout.height + 600, 1600)],
    ],
    [layout.width, layout.height],
  );
  return { ready, reveal, reset, extent };
}

function between(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
