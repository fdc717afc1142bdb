import { stringify } from 'yaml';
import { groupBy } from '@/lib/base/collections/group';
import { KINDS } from '@/lib/engine';
import { NEVER_LISTED } from '@/server/sources/cluster/discovery';

export const VIEWER_RULES_FILE = 'deploy/chart/viewer-rules.yaml';

const HEADING = `# The kinds that routescope reads. Written by "npm run viewer-rules".
# Not Secrets: RBAC can't limit a list to their metadata.
# The labels of CRDs tell which kinds are policies, and their changes when to look for new kinds.
`;

/** The rules of the ClusterRole that a team's viewers need. */
export function viewerRules(): string {
  const read = [
    ...KINDS.all.filter(({ kind }) => kind !== 'Secret' && !NEVER_LISTED.has(kind)),
    { group: 'apiextensions.k8s.io', plural: 'customresourcedefinitions' },
  ];
  const rules = [...groupBy(read, ({ group }) => group)].map(([group, kinds]) => ({
    apiGroups: [group],
    resources: kinds.map(({ plural }) => plural).sort(),
    verbs: ['list', 'watch'],
  }));
  return HEADING + stringify(rules, { singleQuote: true });
}
