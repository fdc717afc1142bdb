import type { Baselines } from '@/lib/features/apply/plan';
import type { Id } from '@/lib/objects/snapshot/id';

/** The draft over time. Canvas, form and editor all write to the same one. */
export interface History {
  past: readonly Version[];
  present: Version;
  future: readonly Version[];
  /** The last change, while further ones may still join it. */
  open?: Stroke;
}

/** A text comes back with what it was based on, or Apply would miss what others changed since. */
export interface Version {
  text: string;
  baselines: Baselines;
}

/** Changes with the same key in quick succession, such as typing in one field, undo as one. */
export interface Stroke {
  key: string;
  time: number;
}

export const EDITOR_KEY = 'editor';

const MAX_STEPS = 200;
const PAUSE_MS = 1000;

export function record(history: History, text: string, stroke?: Stroke): History {
  const { past, present, open } = history;
  if (text === present.text) return history;
  const joins = open && stroke?.key === open.key && stroke.time - open.time < PAUSE_MS;
  return {
    past: joins ? past : [...past, present].slice(-MAX_STEPS),
    present: { text, baselines: text.trim() ? present.baselines : {} },
    future: [],
    open: stroke,
  };
}

/** A version that stood only for a moment may not have got its baselines. */
function returning({ text, baselines }: Version, from: Version): Version {
  return { text, baselines: { ...from.baselines, ...baselines } };
}

export function undo(history: History): History {
  const { past, present, future } = history;
  const previous = past.at(-1);
  if (!previous) return history;
  return {
    past: past.slice(0, -1),
    present: returning(previous, present),
    future: [present, ...future],
  };
}

export function redo(history: History): History {
  const { past, present } = history;
  const [next, ...future] = history.future;
  if (!next) return history;
  return { past: [...past, present], present: returning(next, present), future };
}

/** Takes note of the draft's objects as the source has them now, for those that have just entered it. */
export function based(history: History, current: Baselines): History {
  const { past, present, open } = history;
  // An object that is cut and pasted, or whose name is retyped, is not a new copy from the source.
  const versions = open?.key === EDITOR_KEY ? [...past, present] : [present];
  const earlier = (id: Id) => versions.findLast(({ baselines }) => id in baselines)?.baselines[id];
  const baselines = Object.fromEntries(
    Object.entries(current).map(([id, now]) => [id, earlier(id) ?? now]),
  );
  return { ...history, present: { ...present, baselines } };
}

/**
 * After the user's own write, which is nobody else's change: what was based on the state that it
 * replaced is based on the one that it wrote. `replaced` is for an object that the draft lacks.
 */
export function rebased(history: History, written: Baselines, replaced: Baselines = {}): History {
  const { past, present, future } = history;
  const rebase = ({ text, baselines }: Version): Version => {
    const entries = Object.entries(baselines).map(([id, old]) => {
      const isReplaced = old === present.baselines[id] || old === replaced[id];
      return [id, isReplaced ? (written[id] ?? old) : old];
    });
    return { text, baselines: Object.fromEntries(entries) };
  };
  return {
    ...history,
    past: past.map(rebase),
    present: rebase(present),
    future: future.map(rebase),
  };
}
