import { ChevronRight, Plus, X } from 'lucide-react';
import { useState } from 'react';
import { Button, Checkbox, cn, Field, IconButton, Menu, MenuItem, Select } from '@/components/ui';
import { type FieldPath, formatField } from '@/lib/base/field';
import type { Choice, FormField, Group, Input, Rows } from '@/lib/editing/design/form';
import { isWithin } from '@/lib/editing/design/plan';
import { arrangedAs } from '@/lib/features/design/forms/arrangement';
import { fitsBox, formEdits } from '@/lib/features/design/forms/edits';
import { wantedAt } from '@/lib/features/design/wanted';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { useDesigner } from '../state/designer';
import { TextBox } from './text-box';

interface Props<Shown> {
  resource: Resource;
  field: Shown;
}

/** A form's fields, which stay where they were when it opened. */
export function FormFields({ resource, fields }: { resource: Resource; fields: FormField[] }) {
  const [first, setFirst] = useState(fields);
  const arranged = arrangedAs(first, fields);
  if (!arranged) setFirst(fields);
  return <Fields resource={resource} fields={arranged ?? fields} />;
}

function Fields({ resource, fields }: { resource: Resource; fields: FormField[] }) {
  return (
    <div className="grid grid-cols-2 gap-x-2 gap-y-3 empty:hidden">
      {fields.map((field) => (
        <div
          key={field.label}
          className={cn('min-w-0', !('half' in field && field.half) && 'col-span-2')}
        >
          <Control resource={resource} field={field} />
        </div>
      ))}
    </div>
  );
}

function Control({ resource, field }: Props<FormField>) {
  if (field.control === 'group') return <Folding resource={resource} field={field} />;
  if (field.control === 'rows') return <RowList resource={resource} field={field} />;
  return <Single resource={resource} field={field} />;
}

function Single({ resource, field }: Props<Input | Choice>) {
  const { edit, type, review } = useDesigner();
  const { label, hint, path, kept } = field;
  const name = formatField(path);
  const write = (sets: [FieldPath, unknown][]) => edit(formEdits(resource, sets, kept));

  if (field.control === 'choice') {
    const choose = (chosen: string) =>
      write(field.options.find((option) => option.label === chosen)?.sets ?? []);
    return (
      <Field label={label} hint={hint}>
        <Select
          label={label}
          value={field.chosen}
          options={field.options.map((option) => ({ value: option.label }))}
          onChange={choose}
        />
      </Field>
    );
  }
  if (field.control === 'flag') {
    return (
      <Checkbox
        label={label}
        checked={field.value === true}
        onChange={(on) => write([[path, on || undefined]])}
      />
    );
  }
  if (!fitsBox(field)) {
    return (
      <p className="text-xs text-muted">
        {label}: this value does not fit a box. Edit it in the YAML.
      </p>
    );
  }
  const refusal = review.problems.find(
    (each) => each.invalid && each.object === resource.id && isWithin(each.field, name),
  );
  return (
    <Field label={label} hint={hint} error={refusal?.message}>
      <TextBox
        input={field}
        wanted={wantedAt(resource.raw, path)}
        invalid={Boolean(refusal)}
        onChange={(value) => type({ object: resource.id, input: field, value })}
      />
    </Field>
  );
}

function RowList({ resource, field: { label, rows, additions, path, kept } }: Props<Rows>) {
  const { edit } = useDesigner();
  const add = (value: unknown) =>
    edit([{ type: 'append', object: resource.id, field: formatField(path), value }]);
  const [only] = additions.length === 1 ? additions : [];
  return (
    <div role="group" aria-label={label} className="space-y-1.5">
      <div className="flex items-center justify-between">
        <span className="text-xs font-medium text-muted">{label}</span>
        {only ? (
          <Button size="sm" variant="ghost" icon={Plus} onClick={() => add(only.value)}>
            {only.label}
          </Button>
        ) : (
          <Menu
            trigger={
              <Button size="sm" variant="ghost" icon={Plus}>
                Add
              </Button>
            }
          >
            {additions.map((each) => (
              <MenuItem key={each.label} onSelect={() => add(each.value)}>
                {each.label}
              </MenuItem>
            ))}
          </Menu>
        )}
      </div>
      {rows.map((row, index) => (
        <div key={index} className="flex gap-1 rounded-lg border bg-sunken py-2 pr-1 pl-2.5">
          <div className="min-w-0 grow space-y-2">
            {row.title && <p className="font-medium">{row.title}</p>}
            <Fields resource={resource} fields={row.fields} />
          </div>
          <IconButton
            size="sm"
            icon={X}
            label={`Remove entry ${index + 1}`}
            onClick={() => edit(formEdits(resource, [[row.path, undefined]], kept))}
          />
        </div>
      ))}
    </div>
  );
}

function Folding({ resource, field: { label, folded, fields } }: Props<Group>) {
  const [open, setOpen] = useState(!folded);
  return (
    <>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="flex min-h-6 items-center gap-1 rounded text-xs font-medium text-muted hover:text-fg"
      >
        <ChevronRight
          aria-hidden
          className={cn('size-3.5 transition-transform', open && 'rotate-90')}
        />
        {label}
      </button>
      {open && (
        <div className="mt-2">
          <Fields resource={resource} fields={fields} />
        </div>
      )}
    </>
  );
}
