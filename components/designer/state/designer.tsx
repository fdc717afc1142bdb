import { createContext, type ReactNode, use, useCallback, useMemo, useRef, useState } from 'react';
import { ENGINE, KINDS } from '@/lib/engine';
import { editWithDependents, objectsIn } from '@/lib/features/design/dependents/follow';
import { boxKey, type Entry, typeIn, type Typing } from '@/lib/features/design/forms/typing';
import type { Gesture } from '@/lib/features/design/part';
import type { Outcome } from '@/lib/features/design/perform';
import type { Comparison } from '@/lib/features/design/starters/proof';
import type { Origin } from '@/lib/model/origin';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import { useGestures } from './use-gestures';
import { useHistory } from './use-history';
import { useReview } from './use-review';

/** What the last gesture did, or why it did nothing. */
export interface Message {
  /** `warning`: it was done, with a caution. `error`: it was refused. */
  state: 'ok' | 'warning' | 'error';
  text: string;
  /** The request that a starter changed. */
  comparison?: Comparison;
}

function useDesignerState() {
  const history = useHistory();
  const { text, read, write } = history;
  const [selection, select] = useState<Origin>();
  const [shown, setShown] = useState<Id[]>([]);
  const [said, setSaid] = useState<Message & { draft: string }>();
  const say = useCallback(
    (next: Message | undefined) => setSaid(next && { ...next, draft: read() }),
    [read],
  );
  // A message is true of one draft, and shows no longer than that draft stands.
  const message = said?.draft === text ? said : undefined;
  const review = useReview(text, shown);
  const objects = useMemo(
    () => new Map(objectsIn(KINDS, text).map((each) => [each.id, each])),
    [text],
  );
  const typing = useRef<Typing>(undefined);
  const send = useGestures(read, write);

  function refused(error: unknown): string {
    const reason = error instanceof Error ? error.message : String(error);
    say({ state: 'error', text: reason });
    return reason;
  }

  /** Resolves to the reason, if it was refused. */
  async function act(gesture: Gesture): Promise<string | undefined> {
    try {
      const outcome = await send(gesture);
      const { select: selected, show } = outcome;
      if (show) setShown((ids) => [...ids.filter((id) => id !== show), show]);
      if (selected) select(selected);
      else if (gesture.type === 'remove') select(undefined);
      say(messageAfter(outcome));
    } catch (error) {
      return refused(error);
    }
  }

  /** A form's edits need nothing from the server, and so show in the text as they are typed. */
  function edit(edits: readonly Edit[], key?: string) {
    try {
      write(editWithDependents(ENGINE, read(), edits, review.unshared), key);
    } catch (error) {
      refused(error);
    }
  }

  function type(entry: Entry) {
    try {
      typing.current = typeIn(ENGINE, read(), entry, typing.current, review.unshared);
      write(typing.current.text, boxKey(entry));
    } catch (error) {
      refused(error);
    }
  }

  const hide = (id: Id) => setShown((ids) => ids.filter((each) => each !== id));

  /** A part of the draft is removed. An object of the source only leaves the canvas. */
  const remove = (origin: Origin) =>
    objects.has(origin.object) ? void act({ type: 'remove', ...origin }) : hide(origin.object);

  const view = { selection, select, shown, hide, message, say };
  return { ...history, ...view, review, objects, act, edit, type, remove };
}

function messageAfter({ done, cautions, show, comparisons }: Outcome): Message | undefined {
  if (!done.length || show) return undefined;
  const text = [`${done.join('. ')}.`, ...cautions].join(' ');
  return { state: cautions.length ? 'warning' : 'ok', text, comparison: comparisons?.[0] };
}

export type Designer = ReturnType<typeof useDesignerState>;

const DesignerContext = createContext<Designer | undefined>(undefined);

export function DesignerProvider({ children }: { children: ReactNode }) {
  return <DesignerContext value={useDesignerState()}>{children}</DesignerContext>;
}

/** The draft, what the server makes of it, and the ways to change it. */
export function useDesigner(): Designer {
  const designer = use(DesignerContext);
  if (!designer) throw new Error('useDesigner needs a DesignerProvider.');
  return designer;
}
