import { useState } from 'react';
import { useApi, useDebounced, useOverlay } from '@/components/hooks';
import type { Board } from '@/lib/features/design/board';
import type { Review } from '@/lib/features/design/review';
import type { Id } from '@/lib/objects/snapshot/id';

const PAUSE_MS = 40;

const NO_BOARD: Board = { doors: [], routes: [], services: [], others: [], drafted: [] };
const NO_REVIEW: Review = {
  board: NO_BOARD,
  broken: false,
  problems: [],
  samples: [],
  unshared: [],
  removedFields: [],
};

/** What the server makes of the draft. While the YAML is broken, the board is the last good one. */
export function useReview(text: string, shown: readonly Id[]) {
  const draft = useDebounced(text, PAUSE_MS);
  const { pastes } = useOverlay();
  const query = useApi<Review>('design/review', { draft, shown, overlay: pastes });
  const review = query.data ?? NO_REVIEW;
  const [lastGood, setLastGood] = useState<Board>();
  if (query.data && !review.broken && lastGood !== review.board) setLastGood(review.board);
  return {
    ...review,
    board: review.broken || !query.data ? (lastGood ?? review.board) : review.board,
    loaded: Boolean(query.data ?? lastGood),
    /** It is about the text as it is now. */
    current: draft === text && query.isSuccess && !query.isPlaceholderData,
    error: query.error,
    retry: query.refetch,
  };
}
