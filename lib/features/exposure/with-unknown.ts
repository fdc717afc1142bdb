import { type Choice, chosenIn } from '@/lib/base/collections/choice';
import { unique } from '@/lib/base/collections/group';
import type { ExposureFilter } from './filter';

/** The filter, with the rows that it leaves out only because their scope or authentication is unknown. */
export function withUnknown(filter: ExposureFilter): ExposureFilter {
  const { scope, auth, open } = filter;
  return { ...filter, scope: widened(scope), auth: widened(auth), open: widened(open) };
}

function widened<Value extends string>(choice: Choice<Value>): Choice<Value | 'unknown'> {
  return choice?.length ? unique([...chosenIn(choice), 'unknown' as const]) : undefined;
}
