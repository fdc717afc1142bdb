import type { Filter } from '@/lib/model/filter';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import type { Way } from '@/lib/routing/walk/way';

/** A guard that the model has no filter for. `why` is a sentence that follows a colon. */
export interface UnseenGuard {
  at: Origin;
  why: string;
}

export type Finder = (model: Model, rule: Rule, door: FrontDoor) => UnseenGuard | undefined;

declare module '@/lib/model/controller' {
  interface Controller {
    guards?: {
      /** A guard of its own that no filter stands for. */
      unseen?: Finder;
      /** Why a login may not be in force. It completes "It asks for credentials, but…". */
      whyLoginMayFail?(login: Filter, way: Way, model: Model): string | undefined;
    };
  }
}

export const controllersGuard: Finder = (model, rule, door) =>
  model.controllerAt(door.id)?.guards?.unseen?.(model, rule, door);
