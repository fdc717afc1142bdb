import type { ReactNode } from 'react';
import { FixView } from '@/components/fix/fix-view';
import { useApi } from '@/components/hooks';
import { cn, CopyButton, ErrorState, ObjectLink, Spinner } from '@/components/ui';
import type { FindingDetail, FindingRow } from '@/lib/features/findings/listing';
import type { Id } from '@/lib/objects/snapshot/id';

/** Only here is a fix asked for, since proving one costs a compilation. */
export function Details({ row: { key, code, field, affected, severity } }: { row: FindingRow }) {
  const { data, error, refetch } = useApi<FindingDetail | null>(
    'findings/detail',
    { key },
    { keepPrevious: false },
  );
  if (error) return <ErrorState error={error} onRetry={refetch} />;
  if (!data) {
    return (
      <p role="status" className="flex items-center gap-2 pr-4 pb-4 pl-10 text-muted">
        <Spinner />
        Looking for a fix…
      </p>
    );
  }
  const { meaning, source, fix, affects, related, silence } = data;
  return (
    <div
      className={cn(
        'grid max-w-7xl items-start gap-x-6 gap-y-3 pr-4 pb-4 pl-10',
        fix && '@5xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]',
      )}
    >
      {fix && <FixView fix={fix} />}
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] items-baseline gap-x-4 gap-y-1.5 text-xs">
        {!fix && severity !== 'info' && (
          <Fact name="Fix">
            None is offered, since no edit can be proved to repair this safely.
          </Fact>
        )}
        <Fact name="Where">
          <span className="block font-mono wrap-anywhere">{field}</span>
          {source && (
            <span className="font-mono wrap-anywhere text-muted">
              {source.file}:{source.line}
            </span>
          )}
        </Fact>
        {affects.length > 0 && (
          <Objects name="Affects" ids={affects} more={affected - affects.length} />
        )}
        {related.length > 0 && <Objects name="Involves" ids={related} more={0} />}
        <Fact name="Code">
          <span className="block font-mono">{code}</span>
          <span className="text-muted">{meaning}</span>
        </Fact>
        <Fact name="Silence">
          <span className="flex items-center gap-1">
            <span className="font-mono wrap-anywhere">{silence}</span>
            <CopyButton
              iconOnly
              size="sm"
              label="Copy the annotation"
              text={silence}
              className="-my-1.5"
            />
          </span>
          <span className="text-muted">If it is meant, add this annotation to the object.</span>
        </Fact>
      </dl>
    </div>
  );
}

function Fact({ name, children }: { name: string; children: ReactNode }) {
  return (
    <>
      <dt className="text-muted">{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

function Objects({ name, ids, more }: { name: string; ids: Id[]; more: number }) {
  return (
    <>
      <dt className="self-start leading-6 text-muted">{name}</dt>
      <dd className="flex flex-wrap items-center gap-x-4 self-start">
        {ids.map((id) => (
          <ObjectLink key={id} id={id} showKind className="min-h-6" />
        ))}
        {more > 0 && <span className="text-muted">and {more.toLocaleString('en')} more</span>}
      </dd>
    </>
  );
}
