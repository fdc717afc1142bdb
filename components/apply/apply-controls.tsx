import { CloudUpload, History, ShieldCheck } from 'lucide-react';
import { useDesigner } from '@/components/designer/state/designer';
import { useSource } from '@/components/hooks';
import { Button, cn, Dialog, LoadingState, Notice, Tooltip } from '@/components/ui';
import type { ButtonProps } from '@/components/ui/button';
import { type Receipt, revertedFrom } from '@/lib/features/apply/plan';
import { PlanDialog } from './plan-dialog';
import { ReceiptDialog } from './receipt-dialog';
import { StepList } from './step-list';
import { useApply } from './use-apply';

export function ApplyControls() {
  const apply = useApply();
  return (
    <>
      <Guarded icon={ShieldCheck} reason={apply.cannotValidate} onClick={apply.validate}>
        Validate
      </Guarded>
      <Guarded
        variant="primary"
        icon={CloudUpload}
        reason={apply.cannotApply}
        onClick={apply.review}
      >
        Apply…
      </Guarded>
      {(apply.pending ?? apply.last) && (
        <Button icon={History} onClick={apply.showLast}>
          Last write…
        </Button>
      )}
      <StageDialog {...apply} />
    </>
  );
}

/** A disabled button takes neither focus nor hover, and so could not say why. */
function Guarded({ reason, onClick, variant, ...rest }: ButtonProps & { reason?: string }) {
  const { say } = useDesigner();
  return (
    <Tooltip content={reason} side="bottom">
      <Button
        {...rest}
        variant={reason ? undefined : variant}
        aria-disabled={Boolean(reason)}
        className={cn(reason && 'cursor-not-allowed opacity-50')}
        onClick={reason ? () => say({ state: 'error', text: reason }) : onClick}
      />
    </Tooltip>
  );
}

function StageDialog({
  stage,
  last,
  pending,
  close,
  confirm,
  revert,
}: ReturnType<typeof useApply>) {
  const { context } = useSource();
  const frame = { open: true, onOpenChange: close, footer: <Button onClick={close}>Close</Button> };
  const showing = (receipt: Receipt, isUnanswered = false) => {
    const reverted = revertedFrom(receipt, last);
    const onRevert = reverted && (() => revert(reverted.id));
    return <ReceiptDialog {...{ receipt, isUnanswered, onRevert }} onClose={close} />;
  };
  switch (stage?.type) {
    case undefined:
      return null;
    case 'asking':
      return (
        <Dialog {...frame} title={stage.title} className="w-3xl">
          <LoadingState>Asking the API server for a dry run…</LoadingState>
        </Dialog>
      );
    case 'failed':
      return (
        <Dialog {...frame} title={stage.title} className="w-3xl">
          <Notice state="error">{stage.message}</Notice>
        </Dialog>
      );
    case 'validated': {
      const verb = stage.steps.some(({ refusal }) => refusal) ? 'refuses' : 'accepts';
      return (
        <Dialog
          {...frame}
          title={`The API server ${verb} the draft`}
          description={`A dry run in context ${context}, with strict field validation. Nothing was written.`}
          className="w-3xl"
        >
          <StepList steps={stage.steps} />
        </Dialog>
      );
    }
    case 'planned':
      return <PlanDialog key={stage.plan.id} {...stage} onConfirm={confirm} onClose={close} />;
    case 'unanswered':
      if (pending?.receipt) return showing(pending.receipt, true);
      if (!pending) return null;
      return (
        <Dialog {...frame} title="The answer to the write was lost" className="w-3xl">
          {pending.error && (
            <Notice state="warning" title="It may or may not have been written">
              {pending.error.message}
            </Notice>
          )}
          <LoadingState>Finding out what the cluster holds…</LoadingState>
        </Dialog>
      );
    case 'done':
      return showing(last?.id === stage.receipt.id ? last : stage.receipt);
  }
}
