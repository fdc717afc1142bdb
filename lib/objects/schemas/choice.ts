import { z } from 'zod';

const MAX_CHOSEN = 1000;

/** A filter in a request's body: one value, or a list of them. */
export function choiceOf<Value extends string>(value: z.ZodType<Value>) {
  const asList = (given: unknown) => (typeof given === 'string' ? [given].filter(Boolean) : given);
  return z.preprocess(asList, z.array(value).max(MAX_CHOSEN)).optional();
}
