import { useId, useState } from 'react';
import { useApi } from '@/components/hooks';
import { Input, Textarea } from '@/components/ui';
import type { Input as FormInput } from '@/lib/editing/design/form';
import { typedOf, valueOf } from '@/lib/features/design/forms/edits';
import type { Name } from '@/lib/features/design/names';
import type { Wanted } from '@/lib/features/design/wanted';

interface Props {
  input: FormInput;
  wanted?: Wanted;
  invalid: boolean;
  onChange: (value: unknown) => void;
}

/** Writes to the draft at each key. What was typed stays as typed for as long as it means the draft's value. */
export function TextBox({ input, wanted, invalid, onChange }: Props) {
  const list = useId();
  const [typed, setTyped] = useState<string>();
  const written = typedOf(input);
  const value =
    typed !== undefined && typedOf({ ...input, value: valueOf(input, typed) }) === written
      ? typed
      : written;
  const [focused, setFocused] = useState(false);
  const enabled = focused && Boolean(wanted);
  const names = useApi<Name[]>('design/names', enabled ? { wanted, typed: typed ?? '' } : {}, {
    enabled,
  }).data;

  const props = {
    value,
    placeholder: input.placeholder,
    disabled: input.disabled,
    'aria-invalid': invalid,
    onFocus: () => setFocused(true),
    onBlur() {
      setFocused(false);
      setTyped(undefined);
    },
    onChange({ target }: { target: { value: string } }) {
      setTyped(target.value);
      onChange(valueOf(input, target.value));
    },
  };
  if (input.control === 'map')
    return <Textarea {...props} rows={3} placeholder="key: value" className="font-mono text-xs" />;
  return (
    <>
      <Input
        {...props}
        list={wanted && list}
        inputMode={input.control === 'number' ? 'numeric' : undefined}
      />
      {wanted && (
        <datalist id={list}>
          {names?.map((name) => (
            <option key={name.value} value={name.value} label={name.detail} />
          ))}
        </datalist>
      )}
    </>
  );
}
