import { Search } from 'lucide-react';
import { cn, Input, StateIcon } from '@/components/ui';
import { type Item, type MigrationView, SHARED } from '@/lib/features/migrate/view';
import { parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { SHARED_TITLE, standingOf } from './standing';

interface Props {
  view: MigrationView;
  search: string;
  onSearch: (text: string) => void;
  onShow: (id: string) => void;
}

export function ObjectList({ view: { items, more, detail }, search, onSearch, onShow }: Props) {
  return (
    <nav aria-label="Old objects" className="flex w-56 shrink-0 flex-col border-r xl:w-72">
      <div className="border-b p-2">
        <Input
          icon={Search}
          type="search"
          aria-label="Find an object"
          placeholder="Find an object"
          value={search}
          onChange={(event) => onSearch(event.target.value)}
        />
      </div>
      <ul className="min-h-0 grow overflow-y-auto p-1">
        {items.map((item) => (
          <li key={item.id}>
            <Row item={item} isShown={item.id === detail?.id} onShow={() => onShow(item.id)} />
          </li>
        ))}
        {items.every(({ id }) => id === SHARED) && (
          <li className="px-2 py-1.5 text-muted">No object matches.</li>
        )}
        {more > 0 && (
          <li className="px-2 py-1.5 text-muted">
            Type to reach the other {more.toLocaleString('en')}.
          </li>
        )}
      </ul>
    </nav>
  );
}

function Row({ item, isShown, onShow }: { item: Item; isShown: boolean; onShow: () => void }) {
  const { state, words } = standingOf(item);
  const isShared = item.id === SHARED;
  return (
    <button
      type="button"
      aria-current={isShown}
      onClick={onShow}
      className={cn(
        'flex w-full items-start gap-2 rounded-md px-2 py-1.5 text-left -outline-offset-2',
        isShown ? 'bg-accent-soft' : 'hover:bg-hover',
      )}
    >
      <StateIcon state={state} className="mt-0.75" />
      <span className="min-w-0">
        <span className="block truncate font-medium">
          {isShared ? SHARED_TITLE : qualifiedName(item.id)}
        </span>
        <span className="block truncate text-xs text-muted">
          {isShared ? words : `${parseId(item.id).kind} · ${words}`}
        </span>
      </span>
    </button>
  );
}
