import { useMemo } from 'react';
import { useDraft, useSource } from '@/components/hooks';
import { overlayStorage } from '@/components/hooks/overlay-storage';
import { deepEqual } from '@/lib/base/collections/equal';
import type { Baselines } from '@/lib/features/apply/plan';
import { based, type History, rebased, record, redo, undo } from '@/lib/features/design/history';

/** By the stored draft, so that a visit to another screen loses no step. */
const histories = new WeakMap<object, History>();

/** The draft's text with its one history. A change from another screen or tab is a step too. */
export function useHistory() {
  const { text } = useDraft();
  const { draft, baselines } = overlayStorage(useSource());
  const controls = useMemo(() => {
    const read = () => draft.get().value;
    const now = (): History => {
      const present = { text: read(), baselines: baselines.get().value };
      const known = histories.get(draft) ?? { past: [], present, future: [] };
      const history = { ...record(known, present.text), present };
      histories.set(draft, history);
      return history;
    };
    const go = (history: History) => {
      const { present } = history;
      histories.set(draft, history);
      if (!deepEqual(present.baselines, baselines.get().value)) baselines.set(present.baselines);
      if (present.text !== read()) draft.set(present.text);
    };
    return {
      now,
      /** The text at this instant, which may be ahead of the last render. */
      read,
      /** Writes with the same key in quick succession undo as one. */
      write: (next: string, key?: string) =>
        go(record(now(), next, key ? { key, time: Date.now() } : undefined)),
      undo: () => go(undo(now())),
      redo: () => go(redo(now())),
      readBaselines: () => baselines.get().value,
      base: (current: Baselines) => go(based(now(), current)),
      rebase: (written: Baselines, replaced?: Baselines) => go(rebased(now(), written, replaced)),
    };
  }, [draft, baselines]);
  const { now, ...actions } = controls;
  const { past, future } = now();
  return { text, ...actions, canUndo: past.length > 0, canRedo: future.length > 0 };
}
