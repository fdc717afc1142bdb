import { starterChoices } from '@/lib/features/design/part';
import { servingRoutes } from '@/lib/features/design/starters/site';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ service: starterChoices.shape.service }),
  ({ model }, { service }) => servingRoutes(model, service),
);
