import { amend } from '@/lib/editing/amend';
import type { Amender, Site } from '@/lib/editing/amender';
import { placementField } from '@/lib/editing/placement';
import type { Fault, Remedy } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { isGuard } from '@/lib/routing/filters/guard';
import { asSent } from '@/lib/routing/walk/offload';
import type { Scene, Suspect } from '../suspect';

/** One thing that keeps a rule from a request. */
export interface Miss {
  doubt: number;
  /** What differs, where that tells what the rule is for. `condition`: a method, a header or the like. */
  about?: 'host' | 'path' | 'far-path' | 'condition' | 'door' | 'hidden';
  /** It is a mistake whatever the request, so it counts even where another rule serves. */
  isMistake?: boolean;
  /** Most misses are never told, so their sentences are made on demand. */
  fault: () => Fault;
  yields?: Suspect['yields'];
}

/** How much a miss speaks against the rule being the one that was meant. */
export const DOUBT = { none: 0, slight: 0.5, near: 1, likely: 2, possible: 3, far: 5 };

export type Change = (api: Amender, site: Site) => Remedy[] | undefined;

/** A fault that only a request shows. Each change is one way to repair it. */
export function ruleFault(
  { model }: Scene,
  rule: Rule,
  code: string,
  origin: Origin,
  message: string,
  ...changes: Change[]
): Fault {
  return {
    code,
    stage: 'rule',
    severity: 'warning',
    origin,
    message,
    ...(changes.length > 0 && {
      remedies: () => changes.flatMap((change) => amend(model, rule, change)),
    }),
  };
}

export function originIn(rule: Rule, { field }: { field?: string }): Origin {
  return { object: rule.route, field: field ?? rule.origin.field };
}

export function placementOf({ model }: Scene, rule: Rule, of: 'door' | 'listener' | 'tls'): Origin {
  return { object: rule.route, field: placementField(model.snapshot.get(rule.route), of) };
}

/** Nothing that asks for a password is offered over plain HTTP. */
export function unlessExposed({ journey }: Scene, rule: Rule, change: Change): Change[] {
  return !asSent(journey.call).tls && rule.filters.some(isGuard) ? [] : [change];
}
