import { gestureSchema } from '@/lib/features/design/part';
import { perform } from '@/lib/features/design/perform';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ gesture: gestureSchema }),
  (workspace, { gesture }) => perform(workspace, gesture),
);
