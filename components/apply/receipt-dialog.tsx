import { Undo2 } from 'lucide-react';
import { Age } from '@/components/shell/age';
import { Button, Dialog, Notice, Spinner, type State, StateIcon, StateMark } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import type { Receipt, Report, WriteOutcome } from '@/lib/features/apply/plan';
import { ObjectHeading } from './step-list';

const OUTCOMES: Record<WriteOutcome['state'], { state: State; name: string }> = {
  written: { state: 'ok', name: 'Written' },
  failed: { state: 'error', name: 'Not written' },
  unknown: { state: 'warning', name: 'Perhaps written' },
  'not-tried': { state: 'unknown', name: 'Not tried' },
};

const REPORTS: Record<Exclude<Report['state'], 'waiting'>, State> = {
  accepted: 'ok',
  rejected: 'error',
  silent: 'info',
};

interface Props {
  receipt: Receipt;
  /** No answer came, and the outcomes are what the cluster shows so far. */
  isUnanswered: boolean;
  onRevert?: () => void;
  onClose: () => void;
}

export function ReceiptDialog({
  receipt: { purpose, context, time, outcomes },
  isUnanswered,
  onRevert,
  onClose,
}: Props) {
  const written = outcomes.filter(({ state }) => state === 'written').length;
  const whole =
    purpose === 'apply' ? `Applied to context ${context}` : `Reverted in context ${context}`;
  const part = `${isUnanswered ? 'So far' : 'Stopped'}: ${written} of ${counted(outcomes.length, 'object')} written to context ${context}`;
  const footer = (
    <>
      {onRevert && (
        <Button icon={Undo2} onClick={onRevert} className="mr-auto">
          Revert…
        </Button>
      )}
      <Button variant="primary" onClick={onClose}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={written === outcomes.length ? whole : part}
      description={
        <>
          <Age since={time} /> ago, as the field manager routescope.
        </>
      }
      footer={footer}
      className="w-3xl wrap-anywhere"
    >
      {isUnanswered && written < outcomes.length && (
        <Notice state="warning" title="The answer to the write was lost" className="mb-3">
          This is what the cluster holds now. The write may still be under way, so routescope keeps
          looking for a minute and a half.
        </Notice>
      )}
      <ul aria-label="Objects" aria-live="polite" className="divide-y rounded-lg border">
        {outcomes.map(({ object, action, state, message, report }, index) => (
          <li key={index} className="space-y-1 px-3 py-2">
            <div className="flex items-center justify-between gap-3">
              <ObjectHeading object={object} action={action} />
              <StateMark state={OUTCOMES[state].state} className="shrink-0">
                {OUTCOMES[state].name}
              </StateMark>
            </div>
            {message && <p className="text-muted">{message}</p>}
            {report && <ReportLine {...report} />}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

function ReportLine({ state, message }: Report) {
  return (
    <p className="flex gap-2 text-muted">
      {state === 'waiting' ? (
        <Spinner label="Waiting" className="mt-0.75 size-3.5" />
      ) : (
        <StateIcon state={REPORTS[state]} className="mt-0.75" />
      )}
      {message}
    </p>
  );
}
