import type { NodeChange, XYPosition } from '@xyflow/react';
import { useMemo, useState } from 'react';
import type { Board } from '@/lib/features/design/board';
import { layOut } from '@/lib/features/design/layout';

/** The board's layout, in which a card that the user has moved stays where it was put. */
export function useArrangement(board: Board) {
  const [moved, setMoved] = useState<ReadonlyMap<string, XYPosition>>(new Map());
  const given = useMemo(() => layOut(board), [board]);
  const layout = useMemo(
    () => ({ ...given, boxes: given.boxes.map((box) => ({ ...box, ...moved.get(box.id) })) }),
    [given, moved],
  );

  function onNodesChange(changes: Iterable<NodeChange>) {
    for (const change of changes) {
      if (change.type !== 'position') continue;
      const { id, position } = change;
      if (position) setMoved((earlier) => new Map(earlier).set(id, position));
    }
  }
  return { layout, onNodesChange };
}
