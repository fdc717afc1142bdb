import { z } from 'zod';
import { urlsOf } from '@/lib/features/inspect/urls';
import { apiRoute } from '@/server/api/route';

const input = z.object({ id: z.string().min(1).max(2000), from: z.number().int().min(0) });

export const POST = apiRoute(input, ({ id, from }, { model }) => urlsOf(model, id, from) ?? null);
