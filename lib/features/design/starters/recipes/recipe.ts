import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { TraceRequest } from '@/lib/routing/trace/result';
import type { StarterChoices } from '../../part';
import type { Plan } from '../../plan';
import type { Workspace } from '../../workspace';
import type { Focus } from '../side-effects';
import type { Site } from '../site';

/** The draft while a starter works on it. */
export interface Drafting {
  readonly workspace: Workspace;
  carryOut(plan: Plan): void;
}

/** What a starter has to show for its change. */
export interface Result {
  /** The request that it was meant to change, and then any that it was meant to leave. */
  requests: TraceRequest[];
  cautions?: string[];
  focus?: Focus;
  /** A state that comes after the draft, once the user has done something. */
  later?: [when: string, model: Model];
}

export type Recipe = (
  draft: Drafting,
  site: Site,
  choices: StarterChoices,
  isNewRoute: boolean,
) => Result;

/** Edits the site's route, and gives the model afterwards. */
export function change(draft: Drafting, { route }: Site, done: string, edits: Edit[]): Model {
  draft.carryOut({ title: done, done, edits, select: { object: route.resource.id, field: '' } });
  return draft.workspace.model;
}
