import { cn } from '@/components/ui';
import { headerLines } from '@/lib/routing/request/header-lines';
import type { BackendRequest } from '@/lib/routing/trace/result';

/** The request's first line before and after a filter, and the headers that differ. */
export function RequestChange({ before, after }: Record<'before' | 'after', BackendRequest>) {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-4 gap-y-1 rounded-lg border bg-sunken px-3 py-2 text-xs">
      <Side name="Before" own={before} other={after} mark="bg-error-soft text-error" />
      <Side name="After" own={after} other={before} mark="bg-ok-soft text-ok" />
    </dl>
  );
}

interface SideProps {
  name: string;
  own: BackendRequest;
  other: BackendRequest;
  mark: string;
}

function Side({ name, own, other, mark }: SideProps) {
  const shared = new Set(headerLines(other.headers));
  const differing = headerLines(own.headers).filter((line) => !shared.has(line));
  return (
    <>
      <dt className="text-subtle">{name}</dt>
      <dd className="font-mono wrap-anywhere">
        <span className={cn(own.host !== other.host && mark)}>{own.host}</span>
        <span className={cn(own.path !== other.path && mark)}>{own.path}</span>
        {differing.map((line) => (
          <span key={line} className={cn('block w-fit', mark)}>
            {line}
          </span>
        ))}
      </dd>
    </>
  );
}
