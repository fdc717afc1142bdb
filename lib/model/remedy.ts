import { isTypoOf } from '@/lib/base/text/nearest';
import type { Remedy } from './fault';
import type { Origin } from './origin';

const SOUNDS_PRIVATE = /internal|private|intranet/i;

/** The remedy that sets one field. */
export function setting(title: string, at: Origin, value: unknown): Remedy {
  return { title, edits: [{ type: 'set', ...at, value }] };
}

/** The remedy that removes one field. */
export function removing(title: string, at: Origin): Remedy {
  return { title, edits: [{ type: 'remove', ...at }] };
}

/** The remedy that adds to one list. */
export function appending(title: string, at: Origin, value: unknown): Remedy {
  return { title, edits: [{ type: 'append', ...at, value }] };
}

/** The remedy that makes the edits of several. */
export function together(title: string, ...remedies: Remedy[]): Remedy {
  return { title, edits: remedies.flatMap(({ edits }) => edits) };
}

/** A remedy that puts the name `meant` for one that leads nowhere. Unless that was a slip, it is a guess. */
export function renamed(written: string, meant: string, remedy: Remedy): Remedy {
  if (!written || isTypoOf(written, meant)) return remedy;
  const risk =
    SOUNDS_PRIVATE.test(written) && !SOUNDS_PRIVATE.test(meant)
      ? `${written} sounds internal and ${meant} does not, so this may publish what was to stay inside`
      : `it is another name than ${written}, and may have another purpose`;
  return {
    ...remedy,
    caution: `${meant} is a guess: ${risk}. Check that it is the one that was meant.`,
  };
}
