import { useCallback, useRef } from 'react';
import { useOverlay, usePost } from '@/components/hooks';
import type { Gesture } from '@/lib/features/design/part';
import type { Outcome } from '@/lib/features/design/perform';

/** Sends gestures to the server one after the other, each on the draft as the last one left it. */
export function useGestures(read: () => string, write: (text: string) => void) {
  const post = usePost();
  const { pastes } = useOverlay();
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const pending = useRef(new Map<string, Promise<Outcome>>());
  return useCallback(
    (gesture: Gesture): Promise<Outcome> => {
      async function run(): Promise<Outcome> {
        const draft = read();
        const response = await post('design/perform', { draft, gesture, overlay: pastes });
        const outcome: Outcome = await response.json();
        // What was typed meanwhile must not be overwritten.
        if (read() !== draft) return run();
        write(outcome.text);
        return outcome;
      }
      // Asked for again before its effect shows, it is one wish and not two.
      const key = JSON.stringify(gesture);
      const result =
        pending.current.get(key) ??
        queue.current.then(run, run).finally(() => pending.current.delete(key));
      pending.current.set(key, result);
      queue.current = Promise.allSettled([queue.current, result]);
      return result;
    },
    [post, pastes, read, write],
  );
}
