import { X } from 'lucide-react';
import { Facet, namespaceOption, StateFilter, TextFilter } from '@/components/filters';
import { IconButton, Toolbar } from '@/components/ui';
import type { FindingsPage } from '@/lib/features/findings/listing';
import { SEVERITIES } from './severities';
import { clearFilters, useFindingsFilter } from './use-findings-filter';

export function Filters({ page: { namespaces, codes, counts } }: { page: FindingsPage }) {
  const { filtered } = useFindingsFilter();
  return (
    <Toolbar role="search" aria-label="Filters">
      <TextFilter />
      <Facet
        name="namespace"
        label="Namespace"
        options={namespaces.map((one) => namespaceOption(one))}
      />
      <Facet
        name="code"
        label="Finding"
        options={codes.map(({ code, title }) => ({ value: code, label: title }))}
      />
      {filtered && <IconButton icon={X} label="Clear filters" onClick={clearFilters} />}
      <StateFilter
        name="severity"
        label="Severity"
        counts={SEVERITIES.map(({ severity, words }) => ({
          state: severity,
          count: counts[severity],
          words,
        }))}
      />
    </Toolbar>
  );
}
