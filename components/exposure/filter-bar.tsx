import { X } from 'lucide-react';
import {
  Facet,
  namespaceOption,
  objectOption,
  StateFilter,
  TextFilter,
} from '@/components/filters';
import { IconButton, KindIcon, Toolbar } from '@/components/ui';
import type { Facets } from '@/lib/features/exposure/facets';
import {
  AUTH_STATES,
  type AuthState,
  type Scope,
  SCOPES,
} from '@/lib/features/exposure/filter-values';
import { ROW_STATES, type RowState } from '@/lib/features/exposure/row';
import { clearFilter, useFilter } from './use-filter';

interface Props {
  facets?: Facets;
  states?: Record<RowState, number>;
}

const WORDS: Record<RowState, [one: string, many: string]> = {
  error: ['error', 'errors'],
  warning: ['warning', 'warnings'],
  info: ['note', 'notes'],
  unknown: ['unknown', 'unknown'],
  ok: ['OK', 'OK'],
};

const LABELS: Record<Scope | AuthState, string> = {
  public: 'Public',
  internal: 'Internal',
  none: 'None',
  restricted: 'Restricted by address',
  required: 'Required',
  unknown: 'Unknown',
};

/** Also those that no row has, since that is an answer too. */
function optionsFor(values: readonly (Scope | AuthState)[], counts?: Facets['scope']) {
  const rows = new Map(counts);
  return values.map((value) => ({
    value,
    label: LABELS[value],
    count: counts && (rows.get(value) ?? 0),
  }));
}

export function FilterBar({ facets, states }: Props) {
  const { isFiltered } = useFilter();
  const { namespace = [], door = [], kind = [] } = facets ?? {};
  const kinds = kind.map(([value, count]) => ({
    value,
    label: value,
    icon: <KindIcon kind={value} />,
    count,
  }));
  return (
    <Toolbar role="search" aria-label="Filters">
      <TextFilter />
      <Facet
        name="namespace"
        label="Namespace"
        options={namespace.map((one) => namespaceOption(...one))}
      />
      <Facet name="door" label="Front door" options={door.map((one) => objectOption(...one))} />
      <Facet name="kind" label="Kind" options={kinds} />
      <Facet name="scope" label="Scope" options={optionsFor(SCOPES, facets?.scope)} />
      <Facet name="auth" label="Auth" options={optionsFor(AUTH_STATES, facets?.auth)} />
      {isFiltered && <IconButton icon={X} label="Clear filters" onClick={clearFilter} />}
      {states && (
        <StateFilter
          compact
          name="state"
          label="State"
          counts={ROW_STATES.map((state) => ({ state, count: states[state], words: WORDS[state] }))}
        />
      )}
    </Toolbar>
  );
}
