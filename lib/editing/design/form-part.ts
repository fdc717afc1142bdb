import { textAt, valueAt } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import type { Choice, FormField, Group, Input, Rows } from './form';
import { firstFree } from './naming';

type Key = string | FieldPath;
type Extras = Partial<Pick<Input, 'hint' | 'half' | 'placeholder'>>;

/** A place in an object, from which the fields of a form are made. */
export class FormPart {
  constructor(
    private readonly object: unknown,
    readonly path: FieldPath = [],
    private readonly kept = path.length,
  ) {}

  at(...keys: FieldPath): FormPart {
    return new FormPart(this.object, [...this.path, ...keys], this.kept);
  }

  /** Like `at`, for a map that means something even when it is empty. */
  within(...keys: FieldPath): FormPart {
    return new FormPart(this.object, [...this.path, ...keys]);
  }

  get root(): FormPart {
    return new FormPart(this.object);
  }

  get(...keys: FieldPath): unknown {
    return valueAt(this.object, [...this.path, ...keys]);
  }

  /** Empty where it is not a text. */
  textAt(...keys: FieldPath): string {
    return textAt(this.object, [...this.path, ...keys]);
  }

  items(key: string): FormPart[] {
    const list = this.get(key);
    return Array.isArray(list) ? list.map((_, index) => this.within(key, index)) : [];
  }

  /** A `name` that no item of the list has yet. */
  freeName(key: string, wanted: string): string {
    return firstFree(wanted, (name) => this.items(key).some((item) => item.get('name') === name));
  }

  input(control: Input['control'], key: Key, label: string, extras: Extras = {}): Input {
    const value = this.get(...[key].flat());
    return { control, label, value, ...this.locate(key), ...extras };
  }

  text(key: Key, label: string, extras?: Extras): Input {
    return this.input('text', key, label, extras);
  }

  number(key: Key, label: string, extras?: Extras): Input {
    return this.input('number', key, label, extras);
  }

  /** One of some values. `absent` names what leaving the field out means. */
  choice(
    key: Key,
    label: string,
    values: readonly (string | number)[],
    extras: Extras & { absent?: string } = {},
  ): Choice {
    const { absent, ...rest } = extras;
    const value = this.get(...[key].flat());
    const others = values.filter((each) => `${each}` !== absent);
    return this.variant(
      label,
      value === undefined ? (absent ?? '') : String(value),
      [
        ...(absent ? [[absent, [[key, undefined]]] satisfies Variant] : []),
        ...others.map((each): Variant => [`${each}`, [[key, each]]]),
      ],
      { ...rest, key },
    );
  }

  /** A choice whose options each write several fields. */
  variant(
    label: string,
    chosen: string,
    variants: Variant[],
    extras: Extras & { key?: Key } = {},
  ): Choice {
    const { key = [], ...rest } = extras;
    const options = variants.map(([name, sets]) => ({
      label: name,
      sets: sets.map(([at, value]): [FieldPath, unknown] => [this.locate(at).path, value]),
    }));
    return { control: 'choice', label, chosen, options, ...this.locate(key), ...rest };
  }

  rows(
    key: string,
    label: string,
    additions: Rows['additions'],
    row: (item: FormPart) => Omit<Rows['rows'][number], 'path'>,
  ): Rows {
    const rows = this.items(key).map((item) => ({ path: item.path, ...row(item) }));
    return { control: 'rows', label, rows, additions, ...this.locate(key) };
  }

  private locate(key: Key) {
    return { path: [...this.path, ...[key].flat()], kept: this.kept };
  }
}

export type Variant = [label: string, sets: [Key, unknown][]];

export const HALF = { half: true };

/** Fields that few people need. It opens by itself once one of them is set. */
export function group(label: string, fields: FormField[]): Group {
  return { control: 'group', label, fields, folded: !fields.some(isSet) };
}

function isSet(field: FormField): boolean {
  switch (field.control) {
    case 'group':
      return !field.folded;
    case 'rows':
      return field.rows.length > 0;
    case 'choice':
      return field.chosen !== field.options[0]?.label;
    default:
      return field.value !== undefined;
  }
}
