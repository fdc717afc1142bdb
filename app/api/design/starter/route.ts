import { z } from 'zod';
import { starterChoices } from '@/lib/features/design/part';
import { previewStarter } from '@/lib/features/design/starters/preview';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ starter: z.string().max(100), choices: starterChoices }),
  (workspace, { starter, choices }) => previewStarter(workspace, starter, choices),
);
