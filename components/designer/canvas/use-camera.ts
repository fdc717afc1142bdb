import { useReactFlow } from '@xyflow/react';
import { type RefObject, useEffect, useEffectEvent } from 'react';
import { useSize } from '@/components/flow/use-size';
import type { Layout } from '@/lib/features/design/layout';
import { offsetShowing } from '@/lib/features/design/sight';
import type { Id } from '@/lib/objects/snapshot/id';

const MARGIN = 20;
const SMALLEST = 0.6;

/** Keeps the three columns across the frame, and the selected object in sight. */
export function useCamera(frame: RefObject<HTMLElement | null>, layout: Layout, selected?: Id) {
  const flow = useReactFlow();
  const { width, height } = useSize(frame);

  function reset() {
    const zoom = Math.min(1, Math.max(SMALLEST, (width - 2 * MARGIN) / layout.width));
    void flow.setViewport({
      zoom,
      x: Math.max(MARGIN, (width - layout.width * zoom) / 2),
      y: MARGIN,
    });
  }

  const box = layout.boxes.find(({ id }) => id.endsWith(` ${selected}`));
  const refit = useEffectEvent(reset);
  const reveal = useEffectEvent(() => {
    const { x, y, zoom } = flow.getViewport();
    const { y: top, height: own } = box ?? { y: 0, height: layout.height };
    const span = { top: top * zoom, height: own * zoom };
    void flow.setViewport({ x, zoom, y: offsetShowing(span, height, y, MARGIN) });
  });

  const ready = flow.viewportInitialized && width > 0;
  useEffect(() => (ready ? refit() : undefined), [ready, width]);
  const extent = box?.height ?? layout.height;
  useEffect(() => (ready ? reveal() : undefined), [ready, width, height, box?.id, extent]);
  return { ready, reset };
}
