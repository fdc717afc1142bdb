import type { Journey } from '@/lib/routing/walk/walk';

/**
 * A name that no front door knows is taken to lead to whichever has its port open. That guess may
 * fall on another door after a change, though no request of that door's has moved: an exposed
 * Service has an address of its own, and a new name opens no port of another door, and closes none.
 */
export function differsByGuess(before: Journey, after: Journey): boolean {
  if (!before.entrance || !after.entrance) return false;
  if (before.entrance.door.id === after.entrance.door.id) return false;
  const isGuess = ({ foundBy, listener }: Journey, other: Journey) =>
    foundBy === 'port' &&
    (listener?.protocol === 'TCP' ||
      listener?.protocol === 'UDP' ||
      !other.entrance?.listeners.length);
  return isGuess(before, after) || isGuess(after, before);
}
