import { FILTERS } from '@/lib/features/design/filters';
import type { Block, Part } from '@/lib/features/design/part';
import { partKey } from '@/lib/features/design/part-key';
import { useGrip } from '../carry/carry';
import { OfferMenu } from '../carry/offer-menu';

interface Chip {
  part: Part;
  title: string;
  hint: string;
}

const block = (id: Block, title: string, hint: string): Chip => ({
  part: { type: 'block', id },
  title,
  hint,
});

const GROUPS: [string, Chip[]][] = [
  [
    'Blocks',
    [
      block('gateway', 'Gateway', 'A new way into the cluster. Drop it on the canvas'),
      block('listener', 'Listener', 'A port with a protocol. Drop it on a Gateway'),
      block('route', 'Route', 'An empty route. Drop it on a listener'),
      block('rule', 'Rule', 'Other requests, sent elsewhere. Drop it on a route'),
      block('match', 'Match', 'Which requests a rule takes. Drop it on a rule'),
    ],
  ],
  [
    'Filters',
    FILTERS.map(({ id, title, hint }) => ({ part: { type: 'filter', id }, title, hint })),
  ],
];

export function Blocks({ search }: { search: string }) {
  const fits = ({ title, hint }: Chip) =>
    `${title} ${hint}`.toLowerCase().includes(search.trim().toLowerCase());
  // A search for a Service leaves the blocks at hand.
  const narrows = GROUPS.some(([, chips]) => chips.some(fits));
  return (
    <div className="max-h-1/2 shrink-0 space-y-2.5 overflow-y-auto border-t p-3">
      {GROUPS.map(([heading, all]) => {
        const chips = narrows ? all.filter(fits) : all;
        return (
          chips.length > 0 && (
            <div key={heading}>
              <h2 className="mb-1.5 text-xs font-medium text-muted">{heading}</h2>
              <div className="flex flex-wrap gap-1">
                {chips.map((chip) => (
                  <BlockChip key={chip.title} {...chip} />
                ))}
              </div>
            </div>
          )
        );
      })}
    </div>
  );
}

function BlockChip({ part, title, hint }: Chip) {
  const load = { part, name: title };
  const grip = useGrip(load);
  return (
    <OfferMenu load={load}>
      <button
        type="button"
        {...grip}
        data-part={partKey(part)}
        title={hint}
        className="h-6 cursor-grab! touch-none rounded-md border border-line-strong bg-raised px-1.5 text-xs select-none hover:bg-hover"
      >
        {title}
      </button>
    </OfferMenu>
  );
}
