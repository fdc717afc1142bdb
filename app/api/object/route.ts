import { z } from 'zod';
import { inspect } from '@/lib/features/inspect/inspection';
import { apiRoute } from '@/server/api/route';

const input = z.object({ id: z.string().min(1).max(2000) });

export const POST = apiRoute(input, ({ id }, { model }) => inspect(model, id));
