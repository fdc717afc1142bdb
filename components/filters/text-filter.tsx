import { ListFilter } from 'lucide-react';
import { useRef } from 'react';
import { useHotkey, useUrlText } from '@/components/hooks';
import { Input, Kbd } from '@/components/ui';
import { withoutSecrets } from '@/lib/features/text-filter/without-secrets';

/** What the server takes. A pasted command may be longer than the URL that is kept of it. */
const MAX_LENGTH = 1000;

/** The text that Exposure, Graph and Findings share, kept in the address as `q`. The slash key goes to it. */
export function TextFilter() {
  const [text, setText] = useUrlText('q');
  const box = useRef<HTMLInputElement>(null);
  useHotkey('/', () => box.current?.select());
  return (
    <span className="relative max-w-96 grow basis-48">
      <Input
        ref={box}
        icon={ListFilter}
        aria-label="Filter by text"
        aria-keyshortcuts="/"
        placeholder="URL, address or name"
        value={text}
        onChange={(event) => setText(withoutSecrets(event.target.value).slice(0, MAX_LENGTH))}
      />
      {!text && (
        <Kbd aria-hidden className="pointer-events-none absolute top-1.75 right-2">
          /
        </Kbd>
      )}
    </span>
  );
}
