import { FoldVertical, X } from 'lucide-react';
import { Facet, namespaceOption, objectOption, TextFilter } from '@/components/filters';
import { setUrlParams } from '@/components/hooks';
import { Button, IconButton, Switch, Toolbar } from '@/components/ui';
import type { Id } from '@/lib/objects/snapshot/id';
import { clearFilters, closeFolds, useGraphQuery } from './use-graph-query';

export function Filters({ namespaces, doors }: { namespaces: string[]; doors: Id[] }) {
  const { query, filtered } = useGraphQuery();
  return (
    <Toolbar role="search" aria-label="Filters">
      <TextFilter />
      <Facet
        name="namespace"
        label="Namespace"
        options={namespaces.map((one) => namespaceOption(one))}
      />
      <Facet name="door" label="Front door" options={doors.map((id) => objectOption(id))} />
      {query.host && (
        <Button
          aria-label={`Clear host ${query.host}`}
          onClick={() => setUrlParams({ host: undefined }, { push: true })}
          className="border-accent/50 bg-accent-soft px-2.5 font-normal text-muted"
        >
          Host <span className="max-w-48 truncate font-medium text-fg">{query.host}</span>
          <X aria-hidden className="size-3.5 text-subtle" />
        </Button>
      )}
      <Switch
        label="Problems only"
        className="px-1"
        checked={query.problemsOnly}
        onChange={(on) => setUrlParams({ problems: on ? '1' : undefined })}
      />
      {filtered && <IconButton icon={X} label="Clear filters" onClick={clearFilters} />}
      {query.open.length > 0 && (
        <Button variant="ghost" size="sm" icon={FoldVertical} onClick={closeFolds}>
          Fold all
        </Button>
      )}
    </Toolbar>
  );
}
