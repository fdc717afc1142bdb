import { withValue } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import { freeName } from '@/lib/editing/design/naming';
import type { Reference } from '@/lib/editing/design/references';
import { set } from '@/lib/editing/design/revision';
import { sharingOf } from '@/lib/editing/design/sharing';
import type { Workspace } from '@/lib/editing/design/workspace';
import { type Fault, type Remedy, warning } from '@/lib/model/fault';
import { labelsForCopy } from '@/lib/objects/manifests/managed-by';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type PrefixRule, prefixRulesOf, STRIPPED, strippedBy, strips } from './strip-prefix';

const WHY_LEFT = {
  shared: ' Other rules use that Middleware too.',
  unknown: ' Routes that are out of sight may use that Middleware too.',
  unshared: '',
};

/** Rules whose prefix the draft parts from the one that is stripped. */
export function prefixFaults(workspace: Workspace, route: Resource): Fault[] {
  return prefixRulesOf(workspace.base, route).flatMap((rule) =>
    rule.middlewares.flatMap((reference) => faultOf(workspace, rule, reference) ?? []),
  );
}

function faultOf(workspace: Workspace, { prefixes }: PrefixRule, reference: Reference) {
  const { base, model } = workspace;
  const { from: route, target, path } = reference;
  const middleware = model.snapshot.get(target);
  const stripped = strippedBy(middleware);
  if (!middleware || !stripped.length) return undefined;

  const prefixesIn = (object: Resource | undefined) =>
    (object ? prefixRulesOf(workspace.base, object) : [])
      .filter(({ middlewares }) => middlewares.some((each) => each.target === target))
      .flatMap((rule) => rule.prefixes);
  const [earlier, now] = [prefixesIn(base.snapshot.get(route.id)), prefixesIn(route)];
  const fits = (list: string[], prefix: string) => list.some((each) => strips(each, prefix));
  const wasLeft = (prefix: string) =>
    earlier.includes(prefix) && !fits(strippedBy(base.snapshot.get(target)), prefix);
  const left = prefixes.filter((prefix) => !fits(stripped, prefix) && !wasLeft(prefix));
  const stale = stripped.filter(
    (each) => earlier.some((old) => strips(each, old)) && !now.some((one) => strips(each, one)),
  );
  const overlaps = stripped.some((each) =>
    prefixes.some((prefix) => prefix.startsWith(each) || each.startsWith(prefix)),
  );
  if (!left.length || (overlaps && !stale.length)) return undefined;

  const sharing = sharingOf(workspace, target);
  const wanted = [...stripped.filter((each) => overlaps && !stale.includes(each)), ...left];
  const inPlace = {
    title: `Make ${middleware.name} strip ${listed(left)}`,
    edits: [set(target, STRIPPED, wanted)],
  };
  return warning({
    code: 'stripped-prefix-differs',
    origin: { object: route.id, field: formatField(path) },
    message: `${label(route.id)} matches ${listed(left)}, but ${label(target)} strips ${listed(stripped)}.${WHY_LEFT[sharing]}`,
    remedies: () => [
      ...(sharing === 'unshared' ? [] : [ownCopy(workspace, reference, middleware, wanted)]),
      ...(sharing === 'shared' ? [] : [inPlace]),
    ],
  });
}

function ownCopy(
  { model }: Workspace,
  { from, repoint }: Reference,
  shared: Resource,
  prefixes: string[],
): Remedy {
  const { kind, raw } = shared;
  const { namespace } = from;
  const name = freeName(model.snapshot, kind, namespace, `${from.name}-strip`);
  const metadata = { name, namespace, ...labelsForCopy(shared) };
  const spec = withValue(raw.spec, STRIPPED.slice(1), prefixes);
  return {
    title: `Strip ${listed(prefixes)} with a Middleware of its own`,
    edits: [
      ...repoint({ namespace, name }),
      { type: 'create', manifest: { apiVersion: raw.apiVersion, kind, metadata, spec } },
    ],
  };
}

declare module '@/lib/model/fault' {
  interface Codes {
    'stripped-prefix-differs': true;
  }
}
