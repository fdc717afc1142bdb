import { useSearchParams } from 'next/navigation';
import { choicesIn } from '@/components/filters';
import { setUrlParams } from '@/components/hooks';
import { type GraphQuery, MAX_OPEN } from '@/lib/features/graph/graph';

const FILTERS = ['q', 'namespace', 'door', 'host', 'problems'];

/** The filters and open folds in the address. */
export function useGraphQuery() {
  const params = useSearchParams();
  const text = (name: string) => params.get(name) || undefined;
  const open = params.getAll('open').slice(-MAX_OPEN);
  const query = {
    search: text('q'),
    namespace: choicesIn(params, 'namespace'),
    door: choicesIn(params, 'door'),
    host: text('host'),
    problemsOnly: params.has('problems'),
    open,
  } satisfies GraphQuery;
  return { query, filtered: FILTERS.some(text) };
}

export function clearFilters(): void {
  setUrlParams(Object.fromEntries(FILTERS.map((name) => [name, undefined])), { push: true });
}

export function openFold(key: string): void {
  const open = new URLSearchParams(location.search).getAll('open');
  setUrlParams({ open: [...open, key].slice(-MAX_OPEN) }, { push: true });
}

export function closeFolds(): void {
  setUrlParams({ open: undefined }, { push: true });
}
