import { z } from 'zod';
import { exposureCsv } from '@/lib/features/exposure/columns';
import { filterSchema } from '@/lib/features/exposure/filter-schema';
import { exposureRows } from '@/lib/features/exposure/rows';
import { apiRoute } from '@/server/api/route';

const input = z.object({ filter: filterSchema, format: z.enum(['csv', 'json']) });

export const POST = apiRoute(input, ({ filter, format }, { model, mask }) => {
  const rows = exposureRows(model, filter);
  if (format === 'json') return { rows };
  return new Response(exposureCsv(mask(rows)), {
    headers: { 'content-type': 'text/csv; charset=utf-8' },
  });
});
