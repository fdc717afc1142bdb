import { Fragment } from 'react';
import { type State, StateIcon } from '@/components/ui';
import type { Comparison } from '@/lib/features/design/starters/proof';

type Answer = Comparison['answers'][number];

function stateOf({ outcome, status }: Answer): State {
  if (outcome === 'forward') return 'ok';
  if (outcome === 'unknown') return outcome;
  // Asking for a password is what a starter may be for, and no failure.
  return outcome === 'redirect' || status === 401 ? 'info' : 'error';
}

/** One request with its traced answers. One that the change leaves alone has a single line. */
export function BeforeAfter({ comparison: { request, answers } }: { comparison: Comparison }) {
  const [first] = answers;
  const isSame = answers.every(({ verdict }) => verdict === first?.verdict);
  const shown = first && isSame ? [{ ...first, when: 'Unchanged' }] : answers;
  return (
    <div role="group" aria-label={request} className="space-y-1 text-xs wrap-anywhere">
      <p className="font-mono font-medium">{request}</p>
      <dl className="grid grid-cols-[4.5rem_minmax(0,1fr)] gap-x-2 gap-y-1">
        {shown.map((answer) => (
          <Fragment key={answer.when}>
            <dt className="text-muted">{answer.when}</dt>
            <dd className="flex gap-1.5">
              <StateIcon state={stateOf(answer)} className="mt-px" />
              {answer.verdict}
            </dd>
          </Fragment>
        ))}
      </dl>
    </div>
  );
}
