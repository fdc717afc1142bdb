import { z } from 'zod';
import { choiceOf } from '@/lib/objects/schemas/choice';
import { AUTH_STATES, OPENNESS, SCOPES } from './filter-values';
import { ROW_STATES } from './row';

const text = z.string().max(2000);

export const filterSchema = z
  .object({
    text: text.optional(),
    namespace: choiceOf(text),
    door: choiceOf(text),
    kind: choiceOf(text),
    state: choiceOf(z.enum(ROW_STATES)),
    scope: choiceOf(z.enum(SCOPES)),
    auth: choiceOf(z.enum(AUTH_STATES)),
    open: choiceOf(z.enum(OPENNESS)),
  })
  .default({});
