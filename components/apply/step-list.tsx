import { DiffView } from '@/components/fix/diff-view';
import { Badge, KindIcon, Notice, type Tone } from '@/components/ui';
import { listed } from '@/lib/base/text/sentence';
import type { Action, PlannedStep } from '@/lib/features/apply/plan';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';

const ACTIONS: Record<Action, { name: string; tone: Tone }> = {
  create: { name: 'Create', tone: 'ok' },
  update: { name: 'Update', tone: 'accent' },
  delete: { name: 'Delete', tone: 'error' },
  none: { name: 'No change', tone: 'neutral' },
};

export function ObjectHeading({ object, action }: { object: Id; action: Action }) {
  return (
    <div className="flex min-w-0 items-center gap-2 font-medium wrap-anywhere">
      <KindIcon kind={parseId(object).kind} />
      {label(object)}
      <Badge tone={ACTIONS[action].tone}>{ACTIONS[action].name}</Badge>
    </div>
  );
}

/** Each object against the live one, with all that speaks against writing it. */
export function StepList({ steps }: { steps: readonly PlannedStep[] }) {
  return (
    <ul aria-label="Objects" className="space-y-3">
      {steps.map((step, index) => (
        <Step key={index} {...step} />
      ))}
    </ul>
  );
}

function Step({ object, action, diff, refusal, changedMeanwhile, foreign, warnings }: PlannedStep) {
  return (
    <li className="overflow-hidden rounded-lg border [&_figcaption]:hidden">
      <div className="space-y-2 px-3 py-2">
        <ObjectHeading object={object} action={action} />
        {refusal && <Notice state="error">{refusal}</Notice>}
        {changedMeanwhile && (
          <Notice state="warning" title="Somebody else changed it meanwhile. This is their change:">
            <div className="mt-1.5 overflow-hidden rounded-md border border-t-0">
              <DiffView diff={changedMeanwhile} />
            </div>
          </Notice>
        )}
        {foreign.map(({ manager, fields }) => (
          <Notice key={manager} state="warning">
            The field manager <span className="font-medium">{manager}</span> owns{' '}
            <span className="font-mono text-xs">{listed(fields, 'and', Infinity)}</span>, which this
            changes or removes.
          </Notice>
        ))}
        {warnings.map((warning) => (
          <Notice key={warning} state="warning">
            {warning}
          </Notice>
        ))}
      </div>
      <DiffView diff={diff} />
    </li>
  );
}
