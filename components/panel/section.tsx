import type { ReactNode } from 'react';
import { cn } from '@/components/ui';
import type { Some } from '@/lib/features/inspect/some';

interface Props {
  title: string;
  /** Counted in the heading, with a word about those that are left out. */
  list?: Some<unknown>;
  /** For a list that pages itself. */
  count?: number;
  children: ReactNode;
}

export function Section({ title, list, count = list?.total, children }: Props) {
  if (list?.total === 0) return null;
  return (
    <section aria-label={title} className="space-y-2 px-4 py-3.5">
      <h3 className="font-semibold">
        {title}
        {count !== undefined && (
          <span className="ml-1 font-normal text-subtle tabular-nums">
            {' '}
            {count.toLocaleString('en')}
          </span>
        )}
      </h3>
      {children}
      {list && list.total > list.items.length && (
        <p className="text-xs text-subtle">The first {list.items.length} are shown.</p>
      )}
    </section>
  );
}

export function Terms({ className, children }: { className?: string; children: ReactNode }) {
  return (
    <dl className={cn('grid grid-cols-[5.5rem_minmax(0,1fr)] gap-x-3 gap-y-1.5', className)}>
      {children}
    </dl>
  );
}

/** A name and its values, one under the other. */
export function Term({ name, children }: { name: string; children: ReactNode }) {
  return (
    <>
      <dt className="wrap-anywhere text-muted">{name}</dt>
      <dd className="flex flex-col items-start gap-0.5 wrap-anywhere">{children}</dd>
    </>
  );
}

export function Card({ heading, children }: { heading: ReactNode; children: ReactNode }) {
  return (
    <div className="rounded-lg border">
      <div className="flex h-8 items-center gap-2 rounded-t-lg border-b bg-sunken px-3 whitespace-nowrap">
        {heading}
      </div>
      <Terms className="grid-cols-[4.7rem_minmax(0,1fr)] px-3 py-2.5">{children}</Terms>
    </div>
  );
}
