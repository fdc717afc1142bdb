import { useSearchParams } from 'next/navigation';
import { choicesIn, validChoicesIn } from '@/components/filters';
import { setUrlParams } from '@/components/hooks';
import type { FindingsFilter } from '@/lib/features/findings/listing';
import { SEVERITIES } from './severities';

const FILTERS = ['q', 'severity', 'namespace', 'code'];

/** The filters in the address. */
export function useFindingsFilter() {
  const params = useSearchParams();
  const filter = {
    search: params.get('q') || undefined,
    severity: validChoicesIn(
      params,
      'severity',
      SEVERITIES.map(({ severity }) => severity),
    ),
    namespace: choicesIn(params, 'namespace'),
    code: choicesIn(params, 'code'),
  } satisfies FindingsFilter;
  return { filter, filtered: Object.values(filter).some(Boolean) };
}

export function clearFilters(): void {
  setUrlParams(Object.fromEntries(FILTERS.map((name) => [name, undefined])), { push: true });
}
