import { z } from 'zod';
import { searchPalette } from '@/lib/features/design/palette';
import { apiRoute } from '@/server/api/route';

export const POST = apiRoute(
  z.object({ search: z.string().max(500).default('') }),
  ({ search }, { model }) => searchPalette(model, search),
);
