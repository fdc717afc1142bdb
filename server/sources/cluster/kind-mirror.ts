import { z } from 'zod';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Collection } from './collection';
import { groupPath, type ServedKind } from './discovery';
import { Mirror } from './mirror';
import type { ReaderOptions } from './reader';
import { resourceOf } from './resource';

export type KindMirror = Mirror<Resource>;

/** The biggest and the most sensitive Secrets, and no route refers to them. */
const NOT_FOR_ROUTING = 'type!=helm.sh/release.v1,type!=kubernetes.io/service-account-token';

export function kindMirror(
  served: ServedKind,
  ownNamespace: string,
  options: ReaderOptions,
): KindMirror {
  const { client, namespaces, readSecrets, changed, interrupted } = options;
  const isSecret = served.kind === 'Secret';
  const metadataOnly = isSecret && !readSecrets;
  const collectionIn = (namespace: string): Collection => {
    const scope = namespace && `/namespaces/${encodeURIComponent(namespace)}`;
    const path = `${groupPath(served.group, served.version)}${scope}/${served.plural}`;
    return { path, metadataOnly, fieldSelector: isSecret ? NOT_FOR_ROUTING : undefined };
  };
  return new Mirror({
    client,
    collectionIn,
    namespaces: (served.namespaced && namespaces) || [''],
    fallback: served.namespaced && !namespaces ? ownNamespace : undefined,
    convert: (item) => resourceOf(item, served),
    put: (resource) => changed({ type: 'put', resource }),
    remove: ({ id, group }) => changed({ type: 'delete', id, group }),
    interrupted,
  });
}

const policyLabel = z.object({ 'gateway.networking.k8s.io/policy': z.string() });

/** Keeps `names` equal to the CRDs that are labelled as policies. Any CRD's change makes a sync due. */
export function policyCrdMirror({ client, interrupted }: ReaderOptions, names: Set<string>) {
  const path = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
  const note = (name: string, isPolicy: boolean) => {
    if (isPolicy) names.add(name);
    else names.delete(name);
    interrupted?.();
  };
  return new Mirror({
    client,
    collectionIn: () => ({ path, metadataOnly: true }),
    namespaces: [''],
    convert: ({ metadata: { name = '', labels } }) => ({
      name,
      isPolicy: policyLabel.safeParse(labels).success,
    }),
    put: ({ name, isPolicy }) => note(name, isPolicy),
    remove: ({ name }) => note(name, false),
    interrupted,
  });
}
