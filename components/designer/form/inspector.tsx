import { ChevronRight, EyeOff, PanelRight, Pencil, Trash2 } from 'lucide-react';
import { Fragment } from 'react';
import { usePanel } from '@/components/hooks';
import { Button, cn, IconButton, KindIcon } from '@/components/ui';
import { formatField } from '@/lib/base/field';
import { isWithin } from '@/lib/editing/design/plan';
import { ENGINE } from '@/lib/engine';
import { formsTo } from '@/lib/features/design/forms/forms';
import type { Origin } from '@/lib/model/origin';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { useDesigner } from '../state/designer';
import { FormFields } from './fields';
import { Frame } from './frame';
import { Identity } from './identity';
import { Structure } from './structure';

/** The form of the selected part. */
export function Inspector({ className }: { className?: string }) {
  const { selection, objects, review } = useDesigner();
  if (!selection) return null;
  const resource = objects.get(selection.object);
  const { doors, services, others } = review.board;
  const isShown =
    [...doors, ...services, ...others].some(({ id }) => id === selection.object) ||
    doors.some(({ listeners }) => listeners.some(({ object }) => object === selection.object));
  // While a key stroke breaks the YAML, the form keeps its place so that the editor does not jump.
  if (!resource && !isShown && !review.broken && review.current) return null;
  return (
    <section aria-label="Form" className={cn('flex min-h-0 min-w-0 flex-col', className)}>
      {resource && <DraftedPart resource={resource} field={selection.field} />}
      {!resource && isShown && <SourcePart origin={selection} />}
      {!resource && !isShown && (
        <Frame title={label(selection.object)}>
          <p className="text-muted">The form returns when the YAML can be read.</p>
        </Frame>
      )}
    </section>
  );
}

function DraftedPart({ resource, field }: { resource: Resource; field: string }) {
  const { select, act, review } = useDesigner();
  const { id: object, kind, name } = resource;
  const rules = review.board.routes.find(({ id }) => id === object)?.rules;
  const syntax = rules?.find((rule) => isWithin(field, rule.field))?.syntax;
  const forms = formsTo(ENGINE, resource, field, syntax);
  const form = forms.at(-1);
  if (!form) return null;
  const origin = { object, field: formatField(form.path) };
  const title = (
    <>
      <KindIcon kind={kind} />
      {forms.slice(0, -1).map(({ path, title }) => (
        <Fragment key={path.length}>
          <button
            type="button"
            onClick={() => select({ object, field: formatField(path) })}
            className="min-h-6 truncate rounded font-normal text-muted hover:text-fg"
          >
            {path.length ? title : name}
          </button>
          <ChevronRight aria-hidden className="size-3 shrink-0 text-subtle" />
        </Fragment>
      ))}
      <span className="truncate">{origin.field ? form.title : `${kind} ${name}`}</span>
    </>
  );
  const removal = origin.field
    ? `Remove this ${form.title.toLowerCase()}`
    : 'Take it out of the draft';
  return (
    <Frame
      key={`${object} ${origin.field}`}
      title={title}
      tools={
        <IconButton
          size="sm"
          icon={Trash2}
          label={removal}
          onClick={() => act({ type: 'remove', ...origin })}
        />
      }
    >
      {form.hint && <p className="text-xs text-muted">{form.hint}</p>}
      {form.title === 'Rule' && <Structure origin={origin} />}
      <FormFields resource={resource} fields={form.fields} />
      {!origin.field && <Identity resource={resource} />}
      {form.title !== 'Rule' && <Structure origin={origin} />}
    </Frame>
  );
}

function SourcePart({ origin }: { origin: Origin }) {
  const { act, select, shown, hide, review } = useDesigner();
  const panel = usePanel();
  const { object } = origin;
  const isDeleted = review.board.others.some(({ id }) => id === object);
  const title = (
    <>
      <KindIcon kind={parseId(object).kind} />
      <span className="truncate">{label(object)}</span>
    </>
  );
  async function open() {
    if (!(await act({ type: 'open', object }))) select(origin);
  }
  if (isDeleted) {
    return (
      <Frame title={title}>
        <p className="text-muted">The draft deletes this object.</p>
        <Button size="sm" onClick={() => act({ type: 'remove', object, field: '' })}>
          Keep it
        </Button>
      </Frame>
    );
  }
  return (
    <Frame title={title}>
      <p className="text-muted">The draft leaves this object as it is.</p>
      <div className="flex flex-wrap gap-1.5">
        <Structure origin={origin} />
        <Button size="sm" icon={Pencil} onClick={open}>
          Edit it in the draft
        </Button>
        <Button size="sm" icon={PanelRight} onClick={() => panel.open(object)}>
          Details
        </Button>
        {shown.includes(object) && (
          <Button size="sm" icon={EyeOff} onClick={() => hide(object)}>
            Hide
          </Button>
        )}
      </div>
    </Frame>
  );
}
