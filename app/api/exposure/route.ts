import { z } from 'zod';
import { filterSchema } from '@/lib/features/exposure/filter-schema';
import { exposureWindow } from '@/lib/features/exposure/window';
import { apiRoute } from '@/server/api/route';

const input = z.object({
  filter: filterSchema,
  from: z.number().min(0).default(0),
  height: z.number().min(0).max(20_000).default(3000),
  width: z.number().min(0).default(1440),
});

export const POST = apiRoute(input, ({ filter, from, height, width }, { model }) =>
  exposureWindow(model, filter, { from, to: from + height, width }),
);
