import { useSearchParams } from 'next/navigation';
import { choicesIn, validChoicesIn } from '@/components/filters';
import { setUrlParams } from '@/components/hooks';
import type { ExposureFilter } from '@/lib/features/exposure/filter';
import { AUTH_STATES, OPENNESS, SCOPES } from '@/lib/features/exposure/filter-values';
import { ROW_STATES } from '@/lib/features/exposure/row';

export function useFilter(): { filter: ExposureFilter; isFiltered: boolean } {
  const params = useSearchParams();
  const filter = {
    text: params.get('q') || undefined,
    namespace: choicesIn(params, 'namespace'),
    door: choicesIn(params, 'door'),
    kind: choicesIn(params, 'kind'),
    state: validChoicesIn(params, 'state', ROW_STATES),
    scope: validChoicesIn(params, 'scope', SCOPES),
    auth: validChoicesIn(params, 'auth', AUTH_STATES),
    open: validChoicesIn(params, 'open', OPENNESS),
  };
  return { filter, isFiltered: Object.values(filter).some(Boolean) };
}

/** In place of the one in the address. */
export function setFilter(filter: ExposureFilter): void {
  const { text, namespace, door, kind, state, scope, auth, open } = filter;
  setUrlParams({ q: text, namespace, door, kind, state, scope, auth, open }, { push: true });
}

export function clearFilter(): void {
  setFilter({});
}
