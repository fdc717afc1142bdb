import { z } from 'zod';
import { findingDetail } from '@/lib/features/findings/listing';
import { apiRoute } from '@/server/api/route';

export const POST = apiRoute(z.object({ key: z.string().max(2000) }), ({ key }, { model }) =>
  findingDetail(model, key),
);
