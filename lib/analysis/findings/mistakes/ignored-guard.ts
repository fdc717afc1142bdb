import { annotationField } from '@/lib/base/field';
import { amend } from '@/lib/editing/amend';
import { type Fault, NO_FAULTS } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import type { Fragment } from '@/lib/model/fragment';
import { isGuard, isUnmodelledGuard } from '@/lib/model/guard';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { guardAnnotations } from '@/lib/routing/guards/names';
import type { CheckRun } from '../check-run';
import { readerAt } from './annotation-readers';

const mayGuard = (filter: Filter) =>
  isGuard(filter) || filter.type === 'respond' || isUnmodelledGuard(filter);

/** The fault of an Ingress's rule that is open, since its guard is written for another controller. */
export function ignoredGuard(model: Model, rule: Rule): Fault | undefined {
  if (!rule.route.startsWith('Ingress/') || rule.fault || !rule.backends.length) return undefined;
  const keys = guardAnnotations(model.snapshot.get(rule.route));
  const door = keys.length ? model.door(rule.door) : undefined;
  // A controller that is only assumed may be another.
  const reader = door && !door.assumed ? readerAt(model, door) : undefined;
  const key = reader && keys.find(reader.ignores);
  if (!key || keys.some(reader.reads)) return undefined;
  const filters = [...(model.listener(rule.listener ?? '')?.filters ?? []), ...rule.filters];
  if (filters.some(mayGuard)) return undefined;
  return {
    code: 'guard-ignored',
    stage: 'front-door',
    severity: 'warning',
    origin: { object: rule.route, field: annotationField(key) },
    related: [rule.door],
    displaces: { object: rule.route, field: 'spec' },
    message: `${label(rule.route)} is served by ${reader.name}, which ignores its annotation ${key}, so that keeps nobody out. Give the Ingress the class of a controller that reads it, or say it in this one's words.`,
    remedies: () =>
      model
        .doors()
        .filter((other) => readerAt(model, other)?.reads(key))
        .flatMap((other) => model.listenersOf(other.id).slice(0, 1))
        .flatMap((listener) => amend(model, rule, (api, site) => api.moveTo?.(site, listener))),
  };
}

/** One for each Ingress, since an annotation holds for all its rules. */
export function ignoredGuards({ rules }: Fragment, { model }: CheckRun): readonly Fault[] {
  for (const rule of rules) {
    const fault = ignoredGuard(model, rule);
    if (fault) return [{ ...fault, compiled: fault, rule }];
  }
  return NO_FAULTS;
}
