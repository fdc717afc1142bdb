import { describeCode } from '@/lib/analysis/findings/catalogue';
import { affectedBy, blockedBy } from '@/lib/analysis/findings/reach';
import { groupBy, unique } from '@/lib/base/collections/group';
import { remembered } from '@/lib/base/collections/remembered';
import { objectsOf, placesOf, type Searchable } from '@/lib/features/text-filter/searchable';
import type { Fault } from '@/lib/model/fault';
import { faultsOfRule } from '@/lib/model/fragment';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { maskOutput } from '@/lib/routing/masking/mask';

/** As sentences name an object: `HTTPRoute shop/cart`. */
const LABEL = /\b([A-Z]\w+) ([a-z\d-]+\/[\w.-]*\w)/g;

/** A finding is fault by the objects that it names, and by the rules that suffer from it. */
export const searchableFaults = remembered((model: Model): Searchable<Fault> => {
  const concerned = (fault: Fault) => [fault.origin.object, ...affectedBy(model, fault)];
  const rules = remembered((fault: Fault) => rulesOf(model, fault));
  return {
    words: remembered((fault: Fault) =>
      [
        fault.code,
        describeCode(model, fault.code).title,
        maskOutput(fault.message, [model.snapshot]),
        concerned(fault).join(' '),
        unique(rules(fault).flatMap((rule) => placesOf(rule))).join(' '),
      ]
        .join(' ')
        .toLowerCase(),
    ),
    objects: (fault) => [
      ...concerned(fault),
      ...namedIn(fault.message),
      ...rules(fault).flatMap(objectsOf),
    ],
    rules,
    host: (fault) => (fault.affects?.length ? undefined : fault.host),
    entrances: (fault) => [...(fault.blocks ?? []), ...entrancesAt(model, fault.origin)],
  };
});

function namedIn(message: string): Id[] {
  return Array.from(message.matchAll(LABEL), ([, kind, name]) => `${kind}/${name}`);
}

function rulesOf(model: Model, fault: Fault): Rule[] {
  const { origin, rule, compiled, affects = [] } = fault;
  const isHit = (one: Rule) =>
    liesIn(origin, one.origin) ||
    faultsOfRule(one).some(({ message }) => message === compiled?.message);
  const direct = [
    ...(rule ? [rule] : []),
    ...preferring(model.rulesOf(origin.object), isHit),
    ...model.rulesUsing(origin.object),
    ...blockedBy(model, fault),
    ...listenersAt(model, origin).flatMap(({ id }) => model.rulesOn(id)),
  ];
  const routes = new Set(direct.map(({ route }) => route));
  const others = affects.filter((id) => !routes.has(id));
  return [...direct, ...others.flatMap((id) => preferring(model.rulesOf(id), isHit))];
}

function entrancesAt(model: Model, origin: Origin): string[] {
  const listeners = listenersAt(model, origin).map(({ id }) => id);
  return listeners.length ? listeners : [origin.object];
}

/** Those that an object defines, or to which it gives a certificate. */
function listenersAt(model: Model, origin: Origin): readonly Listener[] {
  const own = model.listenersOf(origin.object);
  return [
    ...preferring(own, (one) => liesIn(origin, one.origin)),
    ...(listenersBySecret(model).get(origin.object) ?? []),
  ];
}

const listenersBySecret = remembered((model: Model) =>
  groupBy(
    model.listeners(),
    ({ tls }) => tls?.certificates.flatMap(({ secret }) => secret ?? []) ?? [],
  ),
);

function liesIn(inner: Origin, outer: Origin): boolean {
  return inner.object === outer.object && `${inner.field}.`.startsWith(`${outer.field}.`);
}

/** A fault that lies in no one part of an object concerns them all. */
function preferring<Part>(parts: readonly Part[], isHit: (part: Part) => boolean): readonly Part[] {
  return parts.some(isHit) ? parts.filter(isHit) : parts;
}
