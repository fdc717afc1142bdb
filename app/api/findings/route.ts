import { z } from 'zod';
import { findingsPage } from '@/lib/features/findings/listing';
import { choiceOf } from '@/lib/objects/schemas/choice';
import { apiRoute } from '@/server/api/route';

const text = z.string().max(2000);

const query = z
  .object({
    search: text,
    severity: choiceOf(z.enum(['error', 'warning', 'info'])),
    namespace: choiceOf(text),
    code: choiceOf(text),
    from: z.int().min(0),
    count: z.int().min(1).max(500),
    open: text,
  })
  .partial();

export const POST = apiRoute(query, ({ from, count, open, ...filter }, { model }) =>
  findingsPage(model, filter, { from, count, open }),
);
