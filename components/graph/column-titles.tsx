import { useViewport } from '@xyflow/react';
import { COLUMN_TITLES } from '@/lib/features/graph/graph';
import type { Layout } from '@/lib/features/graph/layout';

/** They follow the columns sideways, and stay put while the rows scroll. */
export function ColumnTitles({ columns, hidden }: { columns: Layout['columns']; hidden: boolean }) {
  const viewport = useViewport();
  return (
    <div aria-hidden className="relative h-7 shrink-0 overflow-hidden border-b bg-canvas">
      {!hidden &&
        columns.map(({ column, x, width }) => (
          <span
            key={column}
            style={{ left: viewport.x + x * viewport.zoom, width: width * viewport.zoom }}
            className="absolute truncate text-xs leading-7 font-medium text-muted"
          >
            {COLUMN_TITLES[column]}
          </span>
        ))}
    </div>
  );
}
