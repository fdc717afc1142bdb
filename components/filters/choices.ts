import { useSearchParams } from 'next/navigation';
import { setUrlParams } from '@/components/hooks';
import { unique } from '@/lib/base/collections/group';
import { commaList } from '@/lib/base/text/comma-list';

type Params = Pick<URLSearchParams, 'getAll'>;

/** The values of a filter in the address: `scope=public&scope=unknown`, or `scope=public,unknown`. */
export function choicesIn(params: Params, name: string): string[] | undefined {
  const values = unique(params.getAll(name).flatMap(commaList));
  return values.length ? values : undefined;
}

/** Only those that the filter can take. */
export function validChoicesIn<Value extends string>(
  params: Params,
  name: string,
  valid: readonly Value[],
): Value[] | undefined {
  const values = valid.filter((value) => choicesIn(params, name)?.includes(value));
  return values.length ? values : undefined;
}

/** A filter's values, and a way to add one or take it away. An empty value takes all away. */
export function useChoices(name: string) {
  function toggle(value: string) {
    // The hook's parameters follow a moment late, and a quick second click must not undo the first.
    const now = choicesIn(new URLSearchParams(location.search), name) ?? [];
    const next = now.includes(value) ? now.filter((one) => one !== value) : [...now, value];
    setUrlParams({ [name]: value && next }, { push: true });
  }
  return [choicesIn(useSearchParams(), name) ?? [], toggle] as const;
}
