import { isMapping, type Mapping } from '@/lib/base/data';
import { KINDS } from './catalogue';
import { type Identity, splitApiVersion } from './identify';

/** Whatever attaches to a target is a policy, whoever defines it. */
export function asPolicy(
  { spec }: Mapping,
  apiVersion: string,
  apiKind: string,
): Identity | undefined {
  const { group, version } = splitApiVersion(apiVersion);
  if (!group || !isMapping(spec) || !(spec.targetRefs ?? spec.targetRef)) return undefined;
  const kind = KINDS.some((entry) => entry.apiKind === apiKind) ? `${apiKind}.${group}` : apiKind;
  return {
    entry: {
      kind,
      apiKind,
      group,
      versions: [version],
      retired: [],
      plural: '',
      namespaced: true,
      role: 'supporting',
    },
    group,
    version,
  };
}
