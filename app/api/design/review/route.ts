import { z } from 'zod';
import { review } from '@/lib/features/design/review';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ shown: z.array(z.string()).max(500).default([]) }),
  (workspace, { shown }) => review(workspace, shown),
);
