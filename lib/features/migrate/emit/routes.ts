import { GATEWAY_API } from '@/lib/apis/gateway-api/group';
import {
  type Manifest,
  manifestOf,
  type Marks,
  MIGRATED_FROM,
  type Names,
} from '@/lib/apis/gateway-api/migration/manifest';
import type { HttpRule } from '@/lib/apis/gateway-api/schemas/http-route';
import type { ParentRef } from '@/lib/apis/gateway-api/schemas/references';
import { chunks, groupBy, uniqueBy } from '@/lib/base/collections/group';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { matchOf } from '../match/shape';
import { namespaceOf, type NewRule } from '../new-rule';
import { bundlesOf, rulesOf, suffixOf } from './bundles';
import type { Planned } from './listeners';

const MAX_RULES = 16;
const MAX_SECTIONS = 24;
const MAX_PARENTS = 32;

export interface Routes {
  manifests: Manifest[];
  /** The new rules in each written rule, by `route spec.rules[n]`. */
  placed: [string, NewRule[]][];
}

/** One old object's new rules as few routes as the API's limits allow. */
export function routesOf(
  model: Model,
  names: Names,
  from: Id,
  newRules: readonly NewRule[],
  listenersOf: (newRule: NewRule) => Planned[],
): Routes {
  const { name } = parseId(from);
  const bundles = bundlesOf(newRules, listenersOf);
  const out: Routes = { manifests: [], placed: [] };
  const marks = marksOf(model, from);
  for (const bundle of bundles) {
    const { hosts, listeners, entries } = bundle;
    const first = entries[0]?.[0];
    if (!first) continue;
    const { protocol, target } = first.site;
    const namespace =
      entries
        .flat()
        .map(({ rule }) => namespaceOf(rule))
        .find(Boolean) ?? parseId(listeners[0]?.owner ?? '').namespace;
    const kind = protocol.startsWith('HTTP') ? 'HTTPRoute' : `${protocol}Route`;
    for (const listener of listeners) listener.namespaces.add(namespace);
    const stem = [name, suffixOf(bundle, bundles)].filter(Boolean).join('-');
    const hostnames = hosts[0] ? hosts : undefined;
    for (const parentRefs of chunks(parentsOf(listeners, namespace), MAX_PARENTS)) {
      for (const rules of chunks(rulesOf(entries), kind === 'HTTPRoute' ? MAX_RULES : 1)) {
        const written = rules.map((rule): HttpRule => {
          const { filters, backendRefs } = rule[0]?.[0]?.action ?? first.action;
          const matches = rule.flatMap(([newRule]) =>
            newRule && kind === 'HTTPRoute' ? matchOf(newRule.shape, target.regex) : [],
          );
          return {
            ...(matches.length && { matches }),
            ...(filters.length && { filters }),
            ...(backendRefs.length && { backendRefs }),
          };
        });
        const spec = { parentRefs, hostnames, rules: written };
        const manifest = manifestOf(
          kind,
          namespace,
          names.take(kind, namespace, stem, spec),
          spec,
          marks,
        );
        const blocks = rules.some((rule) => rule[0]?.[0]?.role === 'block');
        const notes = [
          `From ${label(from)}.`,
          ...(blocks ? ['A rule without backends keeps its requests from a wider rule.'] : []),
        ];
        out.manifests.push({ ...manifest, from, notes });
        rules.forEach((rule, n) =>
          out.placed.push([`${manifest.id} spec.rules[${n}]`, rule.flat()]),
        );
      }
    }
  }
  return out;
}

function parentsOf(listeners: Planned[], from: string): ParentRef[] {
  return [...groupBy(listeners, ({ owner }) => owner)].flatMap(([owner, own]): ParentRef[] => {
    const { kind, namespace, name } = parseId(owner);
    const parent = {
      ...(kind !== 'Gateway' && { group: GATEWAY_API, kind }),
      name,
      ...(namespace !== from && { namespace }),
    };
    if (own.length <= MAX_SECTIONS)
      return own.map(({ name: sectionName }) => ({ ...parent, sectionName }));
    return uniqueBy(own, ({ port }) => String(port)).map(({ port }) => ({ ...parent, port }));
  });
}

/** Its labels, less those by which a deployment tool would take the route for its own, and what external-dns reads. */
function marksOf({ snapshot }: Model, from: Id): Marks {
  const old = snapshot.get(from);
  const picked = (all: Record<string, string> = {}, keeps: (key: string) => boolean) =>
    Object.fromEntries(
      Object.entries(all)
        .filter(([key]) => keeps(key))
        .sort(([a], [b]) => compareText(a, b)),
    );
  return {
    labels: picked(
      old?.labels,
      (key) =>
        !/managed-by$|^app\.kubernetes\.io\/instance$|helm\.sh|fluxcd\.io|argoproj\.io/.test(key),
    ),
    annotations: {
      ...picked(old?.annotations, (key) => key.startsWith('external-dns.')),
      [MIGRATED_FROM]: from,
    },
  };
}
