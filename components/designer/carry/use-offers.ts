import { useMemo } from 'react';
import { useApi, useOverlay } from '@/components/hooks';
import type { Offer } from '@/lib/features/design/offers';
import type { Part } from '@/lib/features/design/part';
import { type DropTarget, targetsOn } from '@/lib/features/design/targets';
import { useDesigner } from '../state/designer';

/** What each target on the canvas would make of a part. Undefined until the server has said. */
export function useOffers(carried: Part | undefined): (DropTarget & Offer)[] | undefined {
  const { text, review } = useDesigner();
  const { pastes } = useOverlay();
  const targets = useMemo(() => targetsOn(review.board), [review.board]);
  const input = carried && {
    draft: text,
    overlay: pastes,
    carried,
    targets: targets.map(({ part }) => part),
  };
  const { data, error } = useApi<Offer[]>('design/offers', input, {
    enabled: Boolean(carried),
    keepPrevious: false,
  });
  return useMemo(() => {
    if (error)
      return targets.map((target) => ({ ...target, verdict: 'refuses', says: error.message }));
    return data?.flatMap((offer, index) => (targets[index] ? { ...targets[index], ...offer } : []));
  }, [data, error, targets]);
}
