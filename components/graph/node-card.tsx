import { Handle, type Node, type NodeProps, Position } from '@xyflow/react';
import { UnfoldVertical } from 'lucide-react';
import { createContext, use } from 'react';
import { Badge, cn, OverlayBadge, STATES } from '@/components/ui';
import type { ProblemSeverity } from '@/lib/analysis/findings/on-parts';
import { counted, type GraphNode } from '@/lib/features/graph/graph';
import type { PlacedNode } from '@/lib/features/graph/layout';
import { openFold } from './use-graph-query';
import { select } from './use-selection';

export type CardNode = Node<{ node: PlacedNode }, 'card'>;

export const Emphasis = createContext<{
  selected?: string;
  /** The selection's path. Absent where nothing is selected. */
  lit?: Set<string>;
  /** The one node that Tab reaches. The arrow keys reach the others. */
  tabStop?: string;
  visit?: (id: string) => void;
}>({});

export const PRESENCE_STYLES: Record<GraphNode['presence'], string> = {
  present: 'border-line-strong bg-raised',
  missing: 'border-dashed border-error bg-error-soft',
  unknown: 'border-dashed border-subtle bg-sunken',
};

export function NodeCard({ data: { node } }: NodeProps<CardNode>) {
  return (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} className="invisible" />
      <Card node={node} />
      <Handle type="source" position={Position.Right} isConnectable={false} className="invisible" />
    </>
  );
}

/** A `pinned` card is a copy for the eye and the mouse. The keyboard goes to the node itself. */
export function Card({ node, pinned }: { node: PlacedNode; pinned?: boolean }) {
  const { selected, lit, tabStop, visit } = use(Emphasis);
  const { id, name, kind, detail, presence, problems, severity, draft, opens, showsKind } = node;
  const faded = lit && !lit.has(id);
  return (
    <button
      type="button"
      data-node={pinned ? undefined : id}
      data-lit={pinned ? undefined : lit?.has(id)}
      title={`${kind} ${name}\n${detail}`.trim()}
      tabIndex={id === tabStop && !pinned ? 0 : -1}
      {...(opens ? { 'aria-expanded': false } : { 'aria-pressed': id === selected })}
      onFocus={() => visit?.(id)}
      onClick={() => (opens ? openFold(opens) : select(node))}
      className={cn(
        'pointer-events-auto flex size-full flex-col justify-center rounded-lg border px-2.5 text-left text-sm text-fg hover:border-accent',
        PRESENCE_STYLES[presence],
        opens && 'shadow-[0_4px_0_-2px_var(--color-line-strong)]',
        draft && 'border-draft',
        faded && 'border-line bg-transparent text-subtle shadow-none',
        lit?.has(id) && presence === 'present' && 'border-accent',
        (id === selected || (node.found && !selected)) && 'bg-accent-soft ring-1 ring-accent',
      )}
    >
      <span className="flex w-full items-center justify-between gap-2">
        <span className={cn('truncate', !faded && 'font-medium')}>{name}</span>{' '}
        <span className={showsKind || opens ? 'shrink-0 text-2xs text-subtle' : 'sr-only'}>
          {opens ? <UnfoldVertical aria-hidden className="size-3.5" /> : kind}
        </span>
      </span>{' '}
      <span className="flex w-full items-center gap-1">
        <span
          className={cn(
            'grow truncate text-xs',
            faded ? 'text-subtle' : presence === 'missing' ? 'text-error' : 'text-muted',
          )}
        >
          {detail}
        </span>{' '}
        {draft && <OverlayBadge />}
        {severity && <ProblemCount count={problems} severity={severity} />}
      </span>
    </button>
  );
}

function ProblemCount({ count, severity }: { count: number; severity: ProblemSeverity }) {
  const { tone, icon, name } = STATES[severity];
  return (
    <Badge tone={tone} icon={icon} className="px-1" title={`${name}: ${counted(count, 'problem')}`}>
      {count}
      <span className="sr-only">{`${count === 1 ? ' problem' : ' problems'} (${severity})`}</span>
    </Badge>
  );
}
