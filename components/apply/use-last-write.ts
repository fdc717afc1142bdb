import { useEffect, useEffectEvent, useSyncExternalStore } from 'react';
import { useApi, useSource } from '@/components/hooks';
import { overlayStorage } from '@/components/hooks/overlay-storage';
import { type Receipt, supersedesLast, wasAllWritten } from '@/lib/features/apply/plan';

const FOLLOW_MS = 2000;

/** The API server gives a request up after a minute, so a write that is not there by then never will be. */
const IN_FLIGHT_MS = 90_000;

function useProgress(receipt: string | undefined, isFollowing: boolean) {
  const enabled = useSource().allowApply && Boolean(receipt);
  const query = useApi<Receipt | null>(
    'apply/progress',
    { receipt, overlay: [] },
    { enabled, keepPrevious: false },
  );

  // A change in the source refetches too, but the source may not be watching that namespace.
  const { refetch } = query;
  useEffect(() => {
    if (!isFollowing || !enabled) return;
    const timer = setInterval(() => void refetch({ cancelRefetch: false }), FOLLOW_MS);
    return () => clearInterval(timer);
  }, [isFollowing, enabled, refetch]);
  return query;
}

interface Options {
  isFollowing: boolean;
  /** The answer to a confirmation is awaited, so there is nothing to find out yet. */
  isWriting: boolean;
  /** What became of a write without an answer is known for good. Null: it can't be found out. */
  onSettled: (receipt: Receipt | null) => void;
}

/** The write that Revert would undo, and one that was sent after it and whose outcome is open. */
export function useLastWrite({ isFollowing, isWriting, onSettled }: Options) {
  const { lastWrite, pendingWrite } = overlayStorage(useSource());
  const stored = useSyncExternalStore(lastWrite.subscribe, lastWrite.get).value;
  const pending = useSyncExternalStore(pendingWrite.subscribe, pendingWrite.get).value;
  const last = useProgress(stored, isFollowing).data ?? undefined;
  const {
    data: seen,
    dataUpdatedAt,
    error,
  } = useProgress(isWriting ? undefined : pending?.receipt, true);

  function keep(receipt: Receipt | null) {
    if (receipt && supersedesLast(receipt)) lastWrite.set(receipt.id);
    pendingWrite.set(null);
  }

  const conclude = useEffectEvent((receipt: Receipt | null) => {
    keep(receipt);
    onSettled(receipt);
  });
  useEffect(() => {
    if (!pending || seen === undefined) return;
    if (!seen || wasAllWritten(seen) || dataUpdatedAt - pending.time > IN_FLIGHT_MS) conclude(seen);
  }, [pending, seen, dataUpdatedAt]);

  return {
    last,
    /** With what the cluster shows of it so far. */
    pending: pending ? { receipt: seen ?? undefined, error } : undefined,
    keep,
    /** Before a write is sent, so that it is not forgotten if the page is gone before its answer. */
    expect(receipt: string) {
      const earlier = pendingWrite.get().value;
      if (earlier && (!seen || supersedesLast(seen))) lastWrite.set(seen?.id ?? earlier.receipt);
      pendingWrite.set({ receipt, time: Date.now() });
    },
    /** An answer came, and leaves some outcome open. */
    expectRest: ({ id }: Receipt) => pendingWrite.set({ receipt: id, time: Date.now() }),
  };
}
