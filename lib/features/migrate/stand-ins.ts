import { groupBy, unique } from '@/lib/base/collections/group';
import { partialInput } from '@/lib/model/absence';
import type { Model } from '@/lib/model/model';
import { apiVersionOf } from '@/lib/objects/kinds/kind';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { Change } from '@/lib/objects/snapshot/resource';
import { GUESSED_PORT } from './action/backends';
import type { NewRule } from './new-rule';

/**
 * In one application's files an absent Service or Secret is taken to exist. A Gateway among them
 * would make it missing, so the proof is given a stand-in for each.
 */
export function standIns({ cluster, snapshot }: Model, newRules: readonly NewRule[]): Change[] {
  if (!partialInput(cluster)) return [];
  const rules = unique(newRules.map(({ rule }) => rule));
  const standIn = (id: Id, apiVersion: string, spec?: object): Change[] => {
    const { kind, ...metadata } = parseId(id);
    const resource =
      !snapshot.get(id) &&
      resourceFrom(snapshot.kinds, { apiVersion, kind, metadata, spec }, 'cluster');
    return resource ? [{ type: 'put', resource }] : [];
  };
  const services = groupBy(
    rules.flatMap(({ backends }) => backends),
    ({ target }) => (target.startsWith('Service/') ? target : []),
  );
  const secrets = unique(
    rules.flatMap(({ certificates = [] }) => certificates.flatMap(({ secret }) => secret ?? [])),
  );
  const extensions = newRules.flatMap(({ rule, action }) =>
    action.filters.flatMap(({ extensionRef }) =>
      extensionRef
        ? `${extensionRef.kind}/${parseId(rule.route).namespace}/${extensionRef.name}`
        : [],
    ),
  );
  return [
    ...[...services].flatMap(([id, backends]) => {
      const ports = unique(backends.map(({ port = GUESSED_PORT }) => port));
      return standIn(id, 'v1', {
        ports: ports.flatMap((port) => ['TCP', 'UDP'].map((protocol) => ({ port, protocol }))),
      });
    }),
    ...secrets.flatMap((id) => standIn(id, 'v1')),
    ...unique(extensions).flatMap((id) => {
      const spec = snapshot.kinds.get(parseId(id).kind);
      return spec ? standIn(id, apiVersionOf(spec), { plugin: { unseen: {} } }) : [];
    }),
  ];
}
