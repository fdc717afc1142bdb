import { type KeyboardEvent, type UIEvent, useEffect, useRef } from 'react';
import { useNow } from '@/components/hooks';
import { cn } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import { heightOf, HEIGHTS } from '@/lib/features/exposure/layout';
import type { ExposureWindow, HostGroup } from '@/lib/features/exposure/window';
import { ANY_HOST } from '@/lib/model/hostname';
import { COLUMNS, gridClass, Row } from './row';

export interface Range {
  from: number;
  height: number;
}

const STEP = 600;

/** What is in view, with enough around it that the next part arrives before it is needed. */
export function rangeAround(top: number, visible: number): Range {
  return {
    from: Math.max(0, Math.floor(top / STEP) - 1) * STEP,
    height: (Math.ceil(visible / STEP) + 3) * STEP,
  };
}

interface Props {
  window: ExposureWindow;
  /** A new one starts again from the top. */
  filterKey: string;
  range: Range;
  onRange: (range: Range) => void;
}

export function Table({
  window: { groups, top, height, counts },
  filterKey,
  range,
  onRange,
}: Props) {
  const now = useNow();
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [filterKey]);

  function follow({ currentTarget: { scrollTop } }: UIEvent) {
    const next = rangeAround(scrollTop, innerHeight);
    if (next.from !== range.from || next.height !== range.height) onRange(next);
  }

  return (
    <div
      ref={scroller}
      onScroll={follow}
      className="@container min-h-0 grow scroll-pt-16 overflow-auto [overflow-anchor:none]"
    >
      <div
        role="table"
        aria-label="Exposure"
        aria-rowcount={counts.lines + 1}
        onKeyDown={moveFocus}
        className="min-w-220"
      >
        <div
          role="row"
          aria-rowindex={1}
          className={cn(
            gridClass,
            'sticky top-0 z-20 h-8 items-center border-b bg-surface text-xs font-medium text-subtle',
          )}
        >
          {COLUMNS.map(({ name, hidden }) => (
            <span key={name} role="columnheader" className="truncate">
              <span className={cn(hidden && 'sr-only')}>{name}</span>
            </span>
          ))}
        </div>
        <div style={{ height, paddingTop: top }}>
          {groups.map((group) => (
            <div key={`${group.layer} ${group.host}`} role="rowgroup">
              <Heading {...group} />
              {group.rows.map((row) => (
                <Row
                  key={`${row.route} ${row.field} ${row.door} ${row.layer} ${row.match}`}
                  row={row}
                  now={now}
                  height={heightOf(row.extra)}
                />
              ))}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}

function Heading({ host, layer, line, size }: HostGroup) {
  const general = layer === 'http' ? 'Any host' : 'TCP and UDP ports';
  return (
    <div
      role="row"
      aria-rowindex={line + 2}
      style={{ height: HEIGHTS.heading }}
      className="sticky top-8 z-10 flex items-center border-b bg-sunken px-4"
    >
      <span role="rowheader" aria-colspan={COLUMNS.length} className="truncate">
        <span className="font-semibold">{host === ANY_HOST ? general : host}</span>
        {size > 1 && <span className="ml-2 text-xs text-subtle"> {counted(size, 'rule')}</span>}
      </span>
    </div>
  );
}

const STEPS = new Map(Object.entries({ ArrowDown: 1, j: 1, ArrowUp: -1, k: -1 }));

/** The arrow keys go from row to row, and keep to their column where the next row has a link in it. */
function moveFocus(event: KeyboardEvent) {
  const step = STEPS.get(event.key);
  const cell = document.activeElement?.closest('[role=cell]');
  const row = cell?.parentElement;
  if (!step || !row || event.metaKey || event.ctrlKey || event.altKey) return;
  event.preventDefault();
  const rows = [...event.currentTarget.querySelectorAll('[data-route]')];
  const next = rows[rows.indexOf(row) + step];
  const link =
    next?.children[[...row.children].indexOf(cell)]?.querySelector('a') ?? next?.querySelector('a');
  link?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: 'nearest' });
}
