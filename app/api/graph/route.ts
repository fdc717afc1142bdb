import { z } from 'zod';
import { graphOf } from '@/lib/features/graph/build';
import { MAX_OPEN } from '@/lib/features/graph/graph';
import { choiceOf } from '@/lib/objects/schemas/choice';
import { apiRoute } from '@/server/api/route';

const text = z.string().max(1000);

const query = z
  .object({
    search: text,
    namespace: choiceOf(text),
    door: choiceOf(text),
    host: text,
    reveal: z.string().max(2000),
    problemsOnly: z.boolean(),
    open: z.array(text).max(MAX_OPEN),
  })
  .partial();

export const POST = apiRoute(query, (input, { model }) => graphOf(model, input));
