import type { Drafting, Site } from '@/lib/editing/design/editor';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import type { StarterChoices } from '../../part';
import type { Focus } from '../side-effects';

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
