import { useEffect } from 'react';
import { useDesigner } from '@/components/designer/state/designer';
import { useApi, useDebounced, useOverlay } from '@/components/hooks';
import type { Standing } from '@/lib/features/apply/plan';

const PAUSE_MS = 100;

/** Whether the draft can be sent. It also notes what each object was when it entered the draft. */
export function useStanding() {
  const { text, read, base } = useDesigner();
  const draft = useDebounced(text, PAUSE_MS);
  const { pastes } = useOverlay();
  const { data, isFetching } = useApi<Standing>('apply/standing', { draft, overlay: pastes });
  const current = isFetching ? undefined : data?.baselines;
  useEffect(() => {
    if (current && draft === read()) base(current);
  }, [current, draft, text, read, base]);
  return { cannotApply: data?.cannotApply, cannotValidate: data?.cannotValidate };
}
