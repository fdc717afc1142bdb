/** What a filter is set to: one value or several. With none it admits all. */
export type Choice<Value extends string = string> = Value | readonly Value[] | undefined;

export function chosenIn<Value extends string>(choice: Choice<Value>): readonly Value[] {
  if (typeof choice !== 'string') return choice ?? [];
  return choice ? [choice] : [];
}

export function admits(choice: Choice, value: string): boolean {
  if (!choice?.length) return true;
  return typeof choice === 'string' ? choice === value : choice.includes(value);
}
