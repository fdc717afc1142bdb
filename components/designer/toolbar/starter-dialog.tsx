import { type FormEvent, useId, useState } from 'react';
import { setUrlParams, useUrlState } from '@/components/hooks';
import { Button, Dialog, Notice } from '@/components/ui';
import { type Starter, type StarterId, STARTERS } from '@/lib/features/design/starters/catalogue';
import { useDesigner } from '../state/designer';
import { StarterFields } from './starter-fields';
import { StarterPreview } from './starter-preview';
import { useStarter } from './use-starter';

export const openStarter = (starter?: StarterId) => setUrlParams({ starter });

export function StarterDialog() {
  const [id] = useUrlState('starter');
  const starter = STARTERS.find((each) => each.id === id);
  return starter && <OpenStarter key={id} starter={starter} />;
}

function OpenStarter({ starter }: { starter: Starter }) {
  const { act } = useDesigner();
  const state = useStarter(starter);
  const { choices, preview, stale } = state;
  const form = useId();
  const [adding, setAdding] = useState(false);
  const [failure, setFailure] = useState<string>();
  const error = failure ?? state.error?.message;
  // Nothing is added that the user has not seen the effect of.
  const isReady = preview && !stale && !('refusal' in preview) && !adding;

  async function submit(event: FormEvent) {
    event.preventDefault();
    if (!choices || !isReady) return;
    setAdding(true);
    const refusal = await act({ type: 'starter', starter: starter.id, choices });
    if (!refusal) return openStarter();
    setFailure(refusal);
    setAdding(false);
  }

  return (
    <Dialog
      open
      onOpenChange={() => openStarter()}
      title={starter.title}
      description={starter.purpose}
      className="top-[8vh] max-h-[84vh] w-2xl"
      footer={
        <>
          <Button onClick={() => openStarter()}>Cancel</Button>
          <Button type="submit" form={form} variant="primary" disabled={!isReady}>
            Add to the draft
          </Button>
        </>
      }
    >
      <form
        id={form}
        onSubmit={submit}
        onChange={() => setFailure(undefined)}
        className="space-y-3"
      >
        <StarterFields starter={starter} state={state} />
        {preview && <StarterPreview preview={preview} stale={stale} />}
        {error && <Notice state="error">{error}</Notice>}
      </form>
    </Dialog>
  );
}
