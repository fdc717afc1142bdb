import { useState } from 'react';
import { useDesigner } from '@/components/designer/state/designer';
import { useOverlay, usePost, useSource } from '@/components/hooks';
import { overlayStorage } from '@/components/hooks/overlay-storage';
import { RequestError } from '@/components/hooks/request';
import {
  baselinesAfter,
  type Confirmation,
  type Consent,
  type Plan,
  type PlannedStep,
  type Receipt,
  wasAllWritten,
} from '@/lib/features/apply/plan';
import { useLastWrite } from './use-last-write';
import { useStanding } from './use-standing';

/** What the dialog shows. */
export type Stage =
  | { type: 'asking'; title: string }
  | { type: 'failed'; title: string; message: string }
  | { type: 'validated'; steps: PlannedStep[] }
  | { type: 'planned'; plan: Plan; isRenewed?: boolean; isWriting?: boolean }
  /** A write was sent, and the cluster is asked what became of it. */
  | { type: 'unanswered' }
  | { type: 'done'; receipt: Receipt };

const BEYOND_RECALL: Stage = {
  type: 'failed',
  title: 'The answer to the write was lost',
  message:
    "It is from before a restart or a new sign-in, so it can't be followed or reverted here. Apply the draft again: the dry run shows what the cluster still lacks.",
};

/** routescope's own refusals all come before it writes. Any other failure may have come after. */
function isRefusal(error: unknown): boolean {
  return error instanceof RequestError && !['offline', 'http', 'internal'].includes(error.code);
}

export function useApply() {
  const { read, readBaselines, rebase, write, select, say } = useDesigner();
  const { pastes } = useOverlay();
  const post = usePost();
  const { cannotApply, cannotValidate } = useStanding();
  const { pendingWrite } = overlayStorage(useSource());
  const [stage, setStage] = useState<Stage | undefined>(
    pendingWrite.get().value ? { type: 'unanswered' } : undefined,
  );
  const [planned, setPlanned] = useState<string>();
  const { last, pending, keep, expect, expectRest } = useLastWrite({
    isFollowing: stage?.type === 'done',
    isWriting: stage?.type === 'planned' && Boolean(stage.isWriting),
    onSettled(receipt) {
      if (receipt) takeIn(receipt);
      const next: Stage = receipt ? { type: 'done', receipt } : BEYOND_RECALL;
      setStage((now) => (now?.type === 'unanswered' ? next : now));
    },
  });

  function takeIn(receipt: Receipt) {
    const isRevert = receipt.purpose === 'revert';
    rebase(baselinesAfter(receipt), isRevert && last ? baselinesAfter(last) : undefined);
    if (isRevert || !wasAllWritten(receipt) || read() !== planned) return;
    write('');
    select(undefined);
    say({ state: 'ok', text: 'The draft is applied, and so is empty. Undo brings it back.' });
  }

  const failure =
    (title: string) =>
    (error: unknown): Stage => ({
      type: 'failed',
      title,
      message: error instanceof Error ? error.message : String(error),
    });

  async function ask<Answer>(
    title: string,
    route: string,
    input: object,
    show: (answer: Answer) => Stage,
  ) {
    const asking: Stage = { type: 'asking', title };
    setStage(asking);
    const next = await post(`apply/${route}`, { overlay: pastes, ...input })
      .then(async (response) => show(await response.json()))
      .catch(failure(title));
    // The dialog may have been closed meanwhile.
    setStage((now) => (now === asking ? next : now));
  }

  async function confirm(plan: Plan, consent: Consent) {
    setStage({ type: 'planned', plan, isWriting: true });
    expect(plan.receipt);
    let answer: Confirmation;
    try {
      answer = await (
        await post('apply/confirm', { overlay: [], plan: plan.id, ...consent })
      ).json();
    } catch (error) {
      if (!isRefusal(error)) return setStage({ type: 'unanswered' });
      keep(null);
      return setStage(failure('Nothing was written')(error));
    }
    if ('replanned' in answer) {
      keep(null);
      return setStage({ type: 'planned', plan: answer.replanned, isRenewed: true });
    }
    const { receipt } = answer;
    takeIn(receipt);
    if (receipt.outcomes.some(({ state }) => state === 'unknown')) {
      expectRest(receipt);
      return setStage({ type: 'unanswered' });
    }
    keep(receipt);
    setStage({ type: 'done', receipt });
  }

  const showPlan = (plan: Plan): Stage => ({ type: 'planned', plan });
  return {
    cannotApply,
    cannotValidate,
    stage,
    last,
    pending,
    confirm,
    close: () => setStage(undefined),
    showLast: () =>
      setStage(pending ? { type: 'unanswered' } : last && { type: 'done', receipt: last }),
    validate: () =>
      ask<{ steps: PlannedStep[] }>('Validate', 'validate', { draft: read() }, ({ steps }) => ({
        type: 'validated',
        steps,
      })),
    review() {
      setPlanned(read());
      return ask('Apply', 'plan', { draft: read(), baselines: readBaselines() }, showPlan);
    },
    revert: (receipt: string) => ask('Revert', 'revert', { receipt }, showPlan),
  };
}
