import { starterChoices } from '@/lib/design/part';
import { servingRoutes } from '@/lib/design/starters/site';
import { draftRoute, withDraft } from '../draft-route';

export const POST = draftRoute(
  withDraft.extend({ service: starterChoices.shape.service }),
  ({ model }, { service }) => servingRoutes(model, service),
);
