import { ChevronDown } from 'lucide-react';
import { Button, cn, KindIcon, Picker, type PickerOption } from '@/components/ui';
import { type Id, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { useChoices } from './choices';

interface Props {
  /** Of its parameter in the address. */
  name: string;
  label: string;
  options: readonly PickerOption[];
}

/** Narrows a screen to some of many values. */
export function Facet({ name, label, options }: Props) {
  const [chosen, toggle] = useChoices(name);
  // A link may name a value that no row has, and it must be possible to take that away.
  const strays = chosen.filter((value) => !options.some((option) => option.value === value));
  const all = [...strays.map((value) => ({ value, label: value })), ...options];
  const names = all.filter(({ value }) => chosen.includes(value)).map((option) => option.label);
  const trigger = (
    <Button
      aria-label={names.length ? `${label}: ${names.join(', ')}` : label}
      title={names.join(', ')}
      className={cn('px-2.5 font-normal text-muted', names[0] && 'border-accent/50 bg-accent-soft')}
    >
      {label}
      {names[0] && <span className="max-w-32 truncate font-medium text-fg">{names[0]}</span>}
      {names[1] && <span className="font-medium text-fg">+{names.length - 1}</span>}
      <ChevronDown aria-hidden className="size-3.5 text-subtle" />
    </Button>
  );
  return (
    <Picker
      label={label}
      trigger={trigger}
      value={chosen}
      options={[{ value: '', label: 'All' }, ...all]}
      onChange={toggle}
    />
  );
}

export const namespaceOption = (value: string, count?: number): PickerOption => ({
  value,
  label: value,
  count,
});

export const objectOption = (id: Id, count?: number): PickerOption => ({
  value: id,
  label: qualifiedName(id),
  icon: <KindIcon kind={parseId(id).kind} />,
  count,
});
