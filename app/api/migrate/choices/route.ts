import { z } from 'zod';
import { choicesOf } from '@/lib/features/migrate/view';
import { apiRoute } from '@/server/api/route';
import { optionsSchema } from '../migration';

export const POST = apiRoute(z.object({ options: optionsSchema }), ({ options }, { model }) =>
  choicesOf(model, options),
);
