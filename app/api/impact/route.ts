import { quickImpactOf, viewOf } from '@/lib/analysis/impact/view';
import { draftRoute, withDraft } from '../design/draft-route';

export const POST = draftRoute(withDraft, ({ base, model }) => viewOf(quickImpactOf(base, model)));
