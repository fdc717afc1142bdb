import { z } from 'zod';
import { search } from '@/lib/features/search/search';
import { apiRoute } from '@/server/api/route';

const input = z.object({ text: z.string().max(500) });

export const POST = apiRoute(input, ({ text }, { model }) => search(model, text));
