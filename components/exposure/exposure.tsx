'use client';

import { useState } from 'react';
import { useApi, useWindow } from '@/components/hooks';
import { ErrorState, Notice, PageHeader } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import type { ExposureWindow } from '@/lib/features/exposure/window';
import { ExportMenu } from './export-menu';
import { FilterBar } from './filter-bar';
import { OpenCount } from './open-count';
import { NothingExposed, NothingMatches, TableSkeleton } from './placeholders';
import { type Range, rangeAround, Table } from './table';
import { UnknownNotice } from './unknown-notice';
import { useFilter } from './use-filter';

const WIDTH_STEP = 32;

export function Exposure() {
  const { filter } = useFilter();
  const key = JSON.stringify(filter);
  const [scrolled, setScrolled] = useState<{ key: string; range: Range }>();
  if (scrolled && scrolled.key !== key) setScrolled(undefined);
  const range = scrolled?.range ?? rangeAround(0, innerHeight);
  // The window's width rather than the table's, so that rows stay put as the side panel opens.
  const width = useWindow((pixels) => pixels - (pixels % WIDTH_STEP));
  const { data, error, refetch } = useApi<ExposureWindow>('exposure', { filter, width, ...range });

  function content() {
    if (!data) return error ? <ErrorState error={error} onRetry={refetch} /> : <TableSkeleton />;
    if (!data.total) return <NothingExposed />;
    if (!data.counts.rows) return <NothingMatches total={data.total} />;
    return (
      <Table
        window={data}
        filterKey={key}
        range={range}
        onRange={(next) => setScrolled({ key, range: next })}
      />
    );
  }

  return (
    <>
      <PageHeader title="Exposure" description={data && <Summary {...data} />}>
        {data && data.total > 0 && <OpenCount counts={data.open} />}
        <ExportMenu rows={data?.counts.rows ?? 0} />
      </PageHeader>
      {data?.total !== 0 && <FilterBar facets={data?.facets} states={data?.states} />}
      {data && error && error.code !== 'offline' && (
        <Notice banner state="error" title="These rows may be out of date.">
          {error.message}
        </Notice>
      )}
      {data && data.unknownLeftOut > 0 && <UnknownNotice rows={data.unknownLeftOut} />}
      {content()}
    </>
  );
}

function Summary({ counts, total }: ExposureWindow) {
  const part = counts.rows < total ? `${counts.rows.toLocaleString('en')} of ` : '';
  return (
    <span role="status">
      {total > 0 && `${part}${counted(total, 'rule')} for ${counted(counts.hosts, 'host')}`}
      {counts.public > 0 && (
        <span className="max-xl:hidden">
          {' '}
          · {counted(counts.public, 'rule')} on a public address
        </span>
      )}
    </span>
  );
}
