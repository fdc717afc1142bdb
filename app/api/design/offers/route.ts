import { z } from 'zod';
import { offersFor } from '@/lib/features/design/offers';
import { partSchema } from '@/lib/features/design/part';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ carried: partSchema, targets: z.array(partSchema).max(20_000) }),
  (workspace, { carried, targets }) => offersFor(workspace, carried, targets),
);
