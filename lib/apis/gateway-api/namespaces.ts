import { formatField } from '@/lib/base/field';
import { absenceOf } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import type { Remedy } from '@/lib/model/fault';
import { inside, type Origin } from '@/lib/model/origin';
import { appending, setting } from '@/lib/model/remedy';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf, parseId } from '@/lib/objects/snapshot/id';
import {
  describeSelector,
  type LabelSelector,
  NAMESPACE_LABEL,
  selects,
} from '@/lib/objects/snapshot/selector';

/** From which namespaces a listener admits routes, or a Gateway ListenerSets. */
export interface NamespaceRule {
  from: 'None' | 'Same' | 'All' | 'Selector';
  selector?: LabelSelector;
  /** Where it is, or would be, written. */
  origin: Origin;
}

/** A sentence in place of true: the namespace's labels can't be seen, and it is taken to be admitted. */
export function admitsNamespace(
  cluster: Cluster,
  rule: NamespaceRule,
  namespace: string,
): boolean | string {
  const { from, selector, origin } = rule;
  if (from === 'Same') return namespace === parseId(origin.object).namespace;
  if (from !== 'Selector' || !selector) return from === 'All';
  const found = cluster.get('Namespace', '', namespace);
  if (selects(selector, { ...found?.labels, [NAMESPACE_LABEL]: namespace })) return true;
  if (found || keysOf(selector).every((key) => key === NAMESPACE_LABEL)) return false;
  const because = absenceOf(cluster, idOf('Namespace', '', namespace));
  return because
    ? `Namespace ${namespace} is taken to match ${describeSelector(selector)}. Its labels can't be seen, because ${because}.`
    : false;
}

/** Completes "It admits…". */
export function describeAdmitted({ from, selector, origin }: NamespaceRule, what: string): string {
  if (from === 'Same') return `only ${what} from namespace ${parseId(origin.object).namespace}`;
  if (from === 'Selector' && selector)
    return `only ${what} from namespaces labelled ${describeSelector(selector)}`;
  return from === 'All' ? `${what} from any namespace` : `no ${what}`;
}

/** Ways to let in one more namespace, and no other. */
export function admitting(
  cluster: Cluster,
  rule: NamespaceRule,
  namespace: string,
  where: string,
): Remedy[] {
  const { from, selector, origin } = rule;
  const title = `Admit namespace ${namespace} on ${where}`;
  const byName = (values: string[]) =>
    setting(title, origin, {
      from: 'Selector',
      selector: { matchExpressions: [{ key: NAMESPACE_LABEL, operator: 'In', values }] },
    });
  if (selector && from !== 'Selector')
    return [setting(`Apply the selector on ${where}`, inside(origin, 'from'), 'Selector')];
  if (!selector) {
    return [byName(from === 'Same' ? [parseId(origin.object).namespace, namespace] : [namespace])];
  }
  const named = selector.matchLabels?.[NAMESPACE_LABEL];
  if (named !== undefined) return keysOf(selector).length === 1 ? [byName([named, namespace])] : [];
  const list =
    selector.matchExpressions?.findIndex(
      ({ key, operator }) => key === NAMESPACE_LABEL && operator === 'In',
    ) ?? -1;
  if (list < 0) return labelling(cluster, selector, namespace);
  const values = { ...origin, field: `${origin.field}.selector.matchExpressions[${list}].values` };
  return [appending(title, values, namespace)];
}

function labelling(cluster: Cluster, selector: LabelSelector, namespace: string): Remedy[] {
  const found = cluster.get('Namespace', '', namespace);
  const has = found?.labels ?? {};
  const wanted = [
    ...Object.entries(selector.matchLabels ?? {}).filter(([key, value]) => has[key] !== value),
    ...(selector.matchExpressions ?? [])
      .filter(
        (one) =>
          ['In', 'Exists'].includes(one.operator) && !selects({ matchExpressions: [one] }, has),
      )
      .map(({ key, values }): [string, string] => [key, values?.[0] ?? 'true']),
  ];
  if (!wanted.length) return [];
  const labels = Object.fromEntries(wanted);
  const edits: Edit[] = found
    ? wanted.map(([key, value]) => ({
        type: 'set',
        object: found.id,
        field: formatField(['metadata', 'labels', key]),
        value,
      }))
    : [
        {
          type: 'create',
          manifest: { apiVersion: 'v1', kind: 'Namespace', metadata: { name: namespace, labels } },
        },
      ];
  return [
    {
      title: `Label namespace ${namespace} with ${describeSelector({ matchLabels: labels })}`,
      edits,
    },
  ];
}

function keysOf({ matchLabels = {}, matchExpressions = [] }: LabelSelector): string[] {
  return [...Object.keys(matchLabels), ...matchExpressions.map(({ key }) => key)];
}
