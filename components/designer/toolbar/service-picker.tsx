import { Command } from 'cmdk';
import { ChevronDown } from 'lucide-react';
import { useState } from 'react';
import { cn, Field, KindIcon, Popover } from '@/components/ui';
import { controlClass } from '@/components/ui/input';
import { type Id, qualifiedName } from '@/lib/objects/snapshot/id';
import { usePalette } from '../palette/use-palette';

interface Props {
  label: string;
  hint?: string;
  value?: Id;
  onChange: (id: Id) => void;
}

export function ServicePicker({ label, hint, value, onChange }: Props) {
  const [open, setOpen] = useState(false);
  const [search, setSearch] = useState('');
  const data = usePalette(search);
  const trigger = (
    <button type="button" className={cn(controlClass, 'flex items-center justify-between gap-2')}>
      <span className={cn('truncate', !value && 'text-subtle')}>
        {value ? qualifiedName(value) : 'Choose a Service'}
      </span>
      <ChevronDown aria-hidden className="size-3.5 shrink-0 text-subtle" />
    </button>
  );
  return (
    <Field label={label} hint={hint}>
      <Popover label={label} trigger={trigger} open={open} onOpenChange={setOpen} className="p-1">
        <Command label="Search Services" shouldFilter={false}>
          <Command.Input
            value={search}
            onValueChange={setSearch}
            placeholder="Search"
            className={cn(controlClass, 'mb-1 w-full')}
          />
          {/* The dialog's scroll lock would swallow the wheel, since this list is outside it in the page. */}
          <Command.List
            onWheel={(event) => event.stopPropagation()}
            className="max-h-56 overflow-y-auto"
          >
            <Command.Empty className="p-2 text-muted">No Service found.</Command.Empty>
            {data?.services.shown.map(({ id }) => (
              <Command.Item
                key={id}
                value={id}
                onSelect={() => {
                  onChange(id);
                  setOpen(false);
                }}
                className="flex h-7 cursor-pointer items-center gap-2 rounded-md px-2 aria-selected:bg-hover"
              >
                <KindIcon kind="Service" />
                <span className="truncate">{qualifiedName(id)}</span>
              </Command.Item>
            ))}
          </Command.List>
        </Command>
      </Popover>
    </Field>
  );
}
