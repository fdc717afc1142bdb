import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef } from 'react';
import { Skeleton } from '@/components/ui';
import { admits, type Choice } from '@/lib/base/collections/choice';
import type { FindingsPage } from '@/lib/features/findings/listing';
import type { Severity } from '@/lib/model/fault';
import { FindingItem } from './finding-item';
import { SEVERITIES } from './severities';

/** The rows that the browser holds. It moves in steps, so that it always has some beyond the view. */
export const WINDOW = 150;
const STEP = WINDOW / 3;
const USUAL_HEIGHT = 68;

interface Props {
  page: FindingsPage;
  only?: Choice<Severity>;
  open: string;
  onOpen: (key: string | undefined) => void;
  /** With the row at which the window should start. */
  onScroll: (from: number) => void;
}

export function FindingList({ page, only, open, onOpen, onScroll }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library
  const list = useVirtualizer({
    count: page.matching,
    getScrollElement: () => scroller.current,
    estimateSize: () => USUAL_HEIGHT,
    overscan: 6,
    onChange: ({ range }) =>
      onScroll(Math.max(Math.floor((range?.startIndex ?? 0) / STEP) - 1, 0) * STEP),
  });
  const linked = useRef(page.openAt);
  useEffect(() => {
    if (linked.current) list.scrollToIndex(linked.current, { align: 'start' });
  }, [list]);

  const headings = headingsOf(page, only);
  return (
    <div ref={scroller} className="min-h-0 grow overflow-y-auto">
      <ul aria-label="Findings" className="relative" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const row = page.rows[index - page.from];
          const heading = headings.get(index);
          return (
            <li
              key={row?.key ?? index}
              ref={list.measureElement}
              data-index={index}
              aria-posinset={index + 1}
              aria-setsize={page.matching}
              className="absolute inset-x-0 border-b"
              style={{ top: start }}
            >
              {heading && (
                <div className="flex h-8 items-center gap-2 border-b bg-sunken px-4 text-xs">
                  <h2 className="font-semibold">{heading.name}</h2>
                  <span className="truncate text-muted">{heading.meaning}</span>
                </div>
              )}
              {row ? (
                <FindingItem
                  row={row}
                  isOpen={row.key === open}
                  onToggle={() => onOpen(row.key === open ? undefined : row.key)}
                />
              ) : (
                <div className="space-y-2 px-4 py-3" style={{ height: USUAL_HEIGHT - 1 }}>
                  <Skeleton className="w-72" />
                  <Skeleton className="w-2/3" />
                </div>
              )}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

/** Each severity's heading, by the place of its first row. */
function headingsOf({ counts }: FindingsPage, only: Choice<Severity>) {
  const headings = new Map<number, (typeof SEVERITIES)[number]>();
  let place = 0;
  for (const entry of SEVERITIES.filter(({ severity }) => admits(only, severity))) {
    headings.set(place, entry);
    place += counts[entry.severity];
  }
  return headings;
}
