import { groupBy, unique } from '@/lib/base/collections/group';
import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import { type Flaw, harmedBy, NO_FLAWS } from './flaw';
import { byPlace, byRootCause, inOrder } from './merge';
import { isSilenced } from './silence';
import { HOUR_MS, Survey } from './survey';
import { SWEEPS } from './sweeps';

/** Flaws as the checks gave them: one for each rule that suffers. */
export interface FlawIndex {
  /** Under each object that they lie in or harm, apart from the routes that they block. */
  byObject: ReadonlyMap<Id, readonly Flaw[]>;
  /** Under the listeners and front doors that they block. */
  byBlocked: ReadonlyMap<string, readonly Flaw[]>;
  silenced: ReadonlySet<Flaw>;
}

interface Surveyed {
  hour: number;
  all: Flaw[];
  silenced: Set<Flaw>;
  merged: Flaw[];
  index?: FlawIndex;
  byRelated?: Map<Id, Flaw[]>;
}

const surveyed = new WeakMap<Model, Surveyed>();

function surveyOf(model: Model, now: number): Surveyed {
  const hour = Math.floor(now / HOUR_MS);
  const known = surveyed.get(model);
  if (known?.hour === hour) return known;
  const survey = new Survey(model, now);
  const all: Flaw[] = [];
  for (const sweep of SWEEPS) sweep(survey, all);
  const silenced = new Set(all.filter((flaw) => isSilenced(model.snapshot, flaw)));
  const merged: Flaw[] = [];
  for (const { flaw, parts } of byRootCause(all.filter((one) => !silenced.has(one)))) {
    // A shared cause may be blamed on another object than its parts, and is silenced there.
    if (isSilenced(model.snapshot, flaw)) for (const part of parts) silenced.add(part);
    else {
      merged.push(flaw);
      const isNamed = parts.some((part) => harmedBy(part).includes(flaw.origin.object));
      if (!isNamed) all.push({ ...flaw, affects: [], blocks: [], rule: undefined });
    }
  }
  const fresh = { hour, all, silenced, merged: merged.sort(inOrder) };
  surveyed.set(model, fresh);
  return fresh;
}

/** One for each root cause, the worst first. */
export function flawsOf(model: Model, now = Date.now()): readonly Flaw[] {
  return surveyOf(model, now).merged;
}

export function flawIndexOf(model: Model, now: number): FlawIndex {
  const state = surveyOf(model, now);
  return (state.index ??= {
    byObject: groupBy(state.all, harmedBy),
    byBlocked: groupBy(state.all, ({ blocks = [] }) => blocks),
    silenced: state.silenced,
  });
}

/** Those that lie in these objects, harm them or involve them: one for each field at fault. */
export function flawsOn(model: Model, ids: Iterable<Id>, now = Date.now()): Flaw[] {
  const state = surveyOf(model, now);
  const indexes = [
    flawIndexOf(model, now).byObject,
    (state.byRelated ??= groupBy(state.all, ({ related = [] }) => related)),
  ];
  const around = [...ids].flatMap((id) => indexes.flatMap((index) => index.get(id) ?? NO_FLAWS));
  return byPlace(unique(around).filter((flaw) => !state.silenced.has(flaw))).sort(inOrder);
}
