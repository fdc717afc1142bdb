import { z } from 'zod';
import { apiRoute } from '@/server/api/route';
import { clusterOf } from '@/server/apply/access';
import { progress } from '@/server/apply/receipts';

export const POST = apiRoute(z.object({ receipt: z.string() }), ({ receipt }, { source }) =>
  progress(clusterOf(source), receipt),
);
