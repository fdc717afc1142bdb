import { uniqueBy } from '@/lib/base/collections/group';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { mirrorsOf, type Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';
import type { Id } from '@/lib/objects/snapshot/id';

export interface Referrer {
  id: Id;
  /** `attached`, `backend`, `listener https`. */
  how: string;
}

function listenersFrom(model: Model, id: Id): Listener[] {
  return model.listeners().filter(({ door, origin }) => door === id || origin.object === id);
}

/** The rules of other objects that attach to this one or use it. */
export function rulesAround(model: Model, id: Id): Rule[] {
  const attached = [...listenersFrom(model, id).map((listener) => listener.id), id].flatMap((key) =>
    model.rulesOn(key),
  );
  return attached.concat(model.rulesUsing(id)).filter((rule) => rule.route !== id);
}

export function referrersOf(model: Model, id: Id, around: readonly Rule[]): Referrer[] {
  const doors = model.doors().filter((door) => door.uses?.includes(id));
  const listeners = model
    .listeners()
    .filter(
      ({ door, uses, tls }) =>
        door === id ||
        uses?.includes(id) ||
        tls?.certificates.some(({ secret, managed }) => secret === id || managed?.by === id),
    );
  // A route counts as attached if any of its rules is.
  const rules = [...around.filter((rule) => !rule.fault), ...around.filter((rule) => rule.fault)];
  const routes = uniqueBy(rules, (rule) => rule.route).sort((a, b) =>
    compareText(a.route, b.route),
  );
  const all = [
    ...doors.map((door) => ({ id: door.id, how: 'front door' })),
    ...listeners.map(({ origin, name }) => ({ id: origin.object, how: `listener ${name}` })),
    ...routes.map((rule) => ({ id: rule.route, how: roleIn(rule, id) })),
  ];
  return uniqueBy(all, (referrer) => referrer.id).filter((referrer) => referrer.id !== id);
}

function roleIn(rule: Rule, id: Id): string {
  const { backends, certificates, filters, door, listener, fault } = rule;
  if (backends.some(({ target }) => target === id)) return 'backend';
  if (door === id || listener?.startsWith(`${id}#`)) return fault ? 'refused' : 'attached';
  if (certificates?.some(({ secret }) => secret === id)) return 'certificate';
  if (mirrorsOf(rule).some(({ backend }) => backend.target === id)) return 'mirror';
  return filters.some(({ origin }) => origin.object === id) ? 'filter' : 'uses it';
}
