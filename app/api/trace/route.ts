import { trace } from '@/lib/analysis/results/trace';
import { traceRequestSchema } from '@/lib/evaluate';
import { apiRoute } from '@/server/api/route';

export const POST = apiRoute(traceRequestSchema, (request, { model }) => trace(model, request));
