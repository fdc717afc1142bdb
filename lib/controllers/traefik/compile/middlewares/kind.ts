import type { Action } from '@/lib/model/filter';
import type { Match, Regex } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import { regexError } from '@/lib/routing/match/regex';
import type { MiddlewareSpec } from '../../schemas/middleware';
import type { Build } from '../build';

/** One setting of a Middleware, such as `spec.stripPrefix`, while it is compiled. */
export interface Site {
  build: Build;
  at: Origin;
  /** Drops the router. `why` follows the Middleware's name; `field` is below `at`. */
  refuse(why: string, advice: string, field?: string): [];
}

export type Step = Action & { when?: Match };

/** What each type of Middleware does. */
export type Kinds<K extends keyof MiddlewareSpec> = {
  [Type in K]: (spec: NonNullable<MiddlewareSpec[Type]>, site: Site) => Step[];
};

/** A pattern as Go runs it. If it is not valid, the router is dropped. */
export function patternIn(site: Site, value: string, field: string): Regex {
  const pattern: Regex = { kind: 'regex', value, anchor: 'none', flavour: 're2' };
  const error = regexError(pattern);
  if (error) {
    const advice = 'Traefik uses RE2, which has no look-around and no back-references.';
    site.refuse(`has the regex ${value}, which is not valid (${error})`, advice, field);
  }
  return pattern;
}
