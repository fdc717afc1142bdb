import { X } from 'lucide-react';
import {
  Facet,
  namespaceOption,
  objectOption,
  StateFilter,
  TextFilter,
} from '@/components/filters';
import { IconButton, KindIcon, Toolbar } from '@/components/ui';
import type { Facets } from '@/lib/exposure/facets';
import { ROW_STATES, type RowState } from '@/lib/exposure/row';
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
      <TextFilter placeholder="Host, path or name" />
      <Facet
        name="namespace"
        label="Namespace"
        options={namespace.map((one) => namespaceOption(...one))}
      />
      <Facet name="door" label="Front door" options={door.map((one) => objectOption(...one))} />
      <Facet name="kind" label="Kind" options={kinds} />
      {isFiltered && <IconButton icon={X} label="Clear filters" onClick={clearFilter} />}
      {states && (
        <StateFilter
          name="state"
          label="State"
          counts={ROW_STATES.map((state) => ({ state, count: states[state], words: WORDS[state] }))}
        />
      )}
    </Toolbar>
  );
}
