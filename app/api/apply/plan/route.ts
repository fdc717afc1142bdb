import { z } from 'zod';
import { InputError } from '@/lib/base/errors';
import { apiRoute } from '@/server/api/route';
import { writableClusterOf } from '@/server/apply/access';
import { plan } from '@/server/apply/apply';
import { draftIntents } from '@/server/apply/draft';
import { withDraft } from '../../design/draft-route';

export const POST = apiRoute(
  withDraft.extend({ baselines: z.record(z.string(), z.string()).default({}) }),
  ({ draft, baselines }, context) => {
    const cluster = writableClusterOf(context.source);
    const { intents, invalid } = draftIntents(draft, baselines, context);
    if (invalid) throw new InputError(invalid, 'bad-draft');
    return plan(cluster, intents, 'apply');
  },
);
