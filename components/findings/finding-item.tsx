import { ChevronRight, Footprints } from 'lucide-react';
import { AppLink, Badge, Button, cn, ObjectLink, StateIcon } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import type { FindingRow } from '@/lib/features/findings/listing';
import { Details } from './details';

interface Props {
  row: FindingRow;
  isOpen: boolean;
  onToggle: () => void;
}

export function FindingItem({ row, isOpen, onToggle }: Props) {
  const { severity, title, object, message, affected, traceLink } = row;
  return (
    <article className="@container">
      {/* The heading's button does the same for the keyboard. */}
      <div
        className={cn(
          'flex cursor-pointer items-start gap-2.5 px-4 py-2.5',
          !isOpen && 'hover:bg-sunken',
        )}
        onClick={() => getSelection()?.isCollapsed !== false && onToggle()}
      >
        <StateIcon state={severity} className="mt-1.25" />
        <div className="min-w-0 grow">
          <div className="flex min-h-6 flex-wrap items-center gap-x-3">
            <h3 className="font-medium">
              <button
                type="button"
                aria-expanded={isOpen}
                className="min-h-6 cursor-pointer rounded-sm text-left"
              >
                {title}
              </button>
            </h3>
            <ObjectLink id={object} showKind className="min-h-6" />
            {affected > 0 && <Badge>Affects {counted(affected, 'object')}</Badge>}
          </div>
          <p className={cn('max-w-[120ch] wrap-anywhere', !isOpen && 'text-muted')}>{message}</p>
        </div>
        {traceLink && (
          <Button asChild variant="ghost" size="sm" icon={Footprints} className="-mt-0.5">
            <AppLink
              href={traceLink}
              title="Trace a request that shows it"
              onClick={(event) => event.stopPropagation()}
            >
              Trace
            </AppLink>
          </Button>
        )}
        <ChevronRight
          aria-hidden
          className={cn('mt-1.25 size-3.5 shrink-0 text-subtle', isOpen && 'rotate-90')}
        />
      </div>
      {isOpen && <Details row={row} />}
    </article>
  );
}
