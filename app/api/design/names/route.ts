import { z } from 'zod';
import { namesFor } from '@/lib/features/design/names';
import { apiRoute } from '@/server/api/route';

const text = z.string().max(1000);

const wanted = z.discriminatedUnion('type', [
  z.object({ type: z.literal('name'), kind: text, namespace: text }),
  z.object({ type: z.literal('namespace') }),
  z.object({ type: z.literal('port'), object: text }),
  z.object({ type: z.literal('listener'), object: text }),
  z.object({ type: z.literal('entry-point') }),
]);

export const POST = apiRoute(z.object({ wanted, typed: text.default('') }), (input, { model }) =>
  namesFor(model, input.wanted, input.typed),
);
