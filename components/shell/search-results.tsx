import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useState } from 'react';
import { Kbd, Spinner, StateIcon } from '@/components/ui';
import { optionClass } from '@/components/ui/floating';
import { useSuggestions } from './use-suggestions';

export function SearchResults({ close }: { close: () => void }) {
  const [text, setText] = useState('');
  const { groups, note, busy } = useSuggestions(text);
  // Answers arrive after the keys, so until the user moves, the choice is whatever comes first.
  const [moved, setMoved] = useState<{ list: string; value: string }>();
  const keys = groups.flatMap(({ items }) => items.map(({ key }) => key));
  const list = keys.join();
  const value = moved?.list === list ? moved.value : keys[0];

  return (
    <Command
      label="Search"
      shouldFilter={false}
      loop
      vimBindings={false}
      value={value ?? ''}
      onValueChange={(next) => setMoved({ list, value: next })}
      className="flex min-h-0 flex-col"
    >
      <div className="flex h-12 shrink-0 items-center gap-2.5 border-b px-4">
        {busy ? <Spinner /> : <Search aria-hidden className="size-4 shrink-0 text-subtle" />}
        <Command.Input
          value={text}
          onValueChange={setText}
          onPaste={(event) => {
            // An input drops line breaks, which would join a curl command's words.
            const pasted = event.clipboardData.getData('text/plain');
            if (!/[\\^`]\r?\n/.test(pasted)) return;
            event.preventDefault();
            setText(pasted.replace(/[\\^`]\r?\n/g, ' '));
          }}
          placeholder="An object, a host, a URL or a curl command"
          className="h-full min-w-0 grow text-base outline-none placeholder:text-subtle"
        />
      </div>
      <Command.List
        label="Results"
        className="max-h-104 min-h-0 scroll-py-8 overflow-y-auto px-1.5"
      >
        {groups.map(({ name, items }) => (
          <Command.Group
            key={name}
            heading={name}
            className="pb-1.5 **:[[cmdk-group-heading]]:px-2.5 **:[[cmdk-group-heading]]:pt-2 **:[[cmdk-group-heading]]:pb-1 **:[[cmdk-group-heading]]:text-xs **:[[cmdk-group-heading]]:text-subtle"
          >
            {items.map(({ key, icon, title, detail, severity, go }) => (
              <Command.Item
                key={key}
                value={key}
                onSelect={() => {
                  close();
                  go();
                }}
                className={`${optionClass} h-8.5 px-2.5`}
              >
                {icon}
                <span className="truncate">{title}</span>
                {severity && <StateIcon state={severity} />}
                <span className="ml-auto max-w-1/2 shrink-0 truncate text-xs text-subtle">
                  {detail}
                </span>
              </Command.Item>
            ))}
          </Command.Group>
        ))}
      </Command.List>
      <p role="status" className="px-4 py-3 wrap-anywhere text-muted empty:p-0">
        {note}
      </p>
      <p
        aria-hidden
        className="flex shrink-0 items-center gap-1.5 border-t px-4 py-2 text-xs text-subtle"
      >
        <Kbd>↑</Kbd>
        <Kbd>↓</Kbd> choose <Kbd className="ml-2">↵</Kbd> open <Kbd className="ml-2">Esc</Kbd> close
      </p>
    </Command>
  );
}
