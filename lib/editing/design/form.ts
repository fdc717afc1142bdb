import type { FieldPath } from '@/lib/base/field';

/** A form is data about one part of one object. The browser only draws it. */
export interface Form {
  title: string;
  hint?: string;
  fields: FormField[];
}

export type FormField = Input | Choice | Rows | Group;

interface Labelled {
  label: string;
  hint?: string;
  /** Takes half a line. */
  half?: boolean;
  /** From the object's root. */
  path: FieldPath;
  /** How many levels of `path` stay when it is emptied, though nothing else is left in them. */
  kept: number;
}

export interface Input extends Labelled {
  /** `texts` is a list, `map` is keys with values, and `port` is a number or a name. */
  control: 'text' | 'number' | 'port' | 'flag' | 'texts' | 'map';
  value: unknown;
  placeholder?: string;
  disabled?: boolean;
  /** What stands at `path` for a value, where the box shows only a part of that field. */
  written?: (value: unknown) => unknown;
}

export interface Choice extends Labelled {
  control: 'choice';
  chosen: string;
  options: ChoiceOption[];
}

export interface ChoiceOption {
  label: string;
  /** What choosing it writes. An undefined value removes its field. */
  sets: [FieldPath, unknown][];
}

export interface Rows extends Labelled {
  control: 'rows';
  rows: { path: FieldPath; title?: string; fields: FormField[] }[];
  /** What can be added, and its first value. */
  additions: { label: string; value: unknown }[];
}

export interface Group {
  control: 'group';
  label: string;
  /** Folded away until it is asked for, since nothing in it is set. */
  folded: boolean;
  fields: FormField[];
}
