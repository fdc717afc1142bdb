import { valueAt } from '@/lib/base/data';
import type { Intent } from '@/lib/features/apply/intents';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { ApiError } from '@/server/api/error';
import { Recent } from '@/server/api/recent';
import { settings } from '@/server/settings';
import type { ClusterClient } from '@/server/sources/cluster/client';
import { problemOf } from '@/server/sources/cluster/problem';
import type { Source } from '@/server/sources/source';

export interface LiveCluster {
  source: Source;
  client: ClusterClient;
  context: string;
}

export const NO_CLUSTER =
  'There is no cluster to send the draft to. Start routescope on one, or export the draft.';
export const READ_ONLY = 'routescope is read-only. Start it with --allow-apply to write.';

const ANSWER_LASTS_MS = 20_000;

export function clusterOf(source: Source): LiveCluster {
  const { cluster: client, spec } = source;
  if (!client || spec.type !== 'cluster') throw new ApiError(409, 'no-cluster', NO_CLUSTER);
  return { source, client, context: spec.context };
}

export function writableClusterOf(source: Source): LiveCluster {
  const cluster = clusterOf(source);
  if (!settings().allowApply) throw new ApiError(403, 'read-only', READ_ONLY);
  return cluster;
}

/** For requests that change nothing, so that a lost connection is simply an error. */
export function reading<Result>(
  { client }: LiveCluster,
  request: Promise<Result>,
): Promise<Result> {
  return request.catch((error: unknown) => {
    const { message, advice } = problemOf(error, client.server);
    throw new ApiError(502, 'cluster-unreachable', `${message} Nothing was written. ${advice}`);
  });
}

/** The question comes with every key typed, and its answer seldom changes. */
const answersBySource = new WeakMap<Source, Recent<Promise<boolean>>>();

/** The first write that the user may not make, in words. The dry run has the last word. */
export async function missingPermission(
  { source, client, context }: LiveCluster,
  intents: readonly Intent[],
  live: Snapshot,
): Promise<string | undefined> {
  const answers = answersBySource.get(source) ?? new Recent<Promise<boolean>>(500);
  answersBySource.set(source, answers);
  for (const { id, group, plural, wanted } of intents) {
    const { namespace, name } = parseId(id);
    const verb = !wanted ? 'delete' : live.get(id) ? 'update' : 'create';
    const asked = { verb, group, resource: plural, namespace, name: verb === 'create' ? '' : name };
    const key = JSON.stringify([asked, Math.floor(Date.now() / ANSWER_LASTS_MS)]);
    if (await answers.get(key, () => isAllowed(client, asked))) continue;
    return `In context ${context} you may not ${verb} ${label(id)}. Ask for "${verb}" on ${plural}.${group} in namespace ${namespace}.`;
  }
  return undefined;
}

async function isAllowed(client: ClusterClient, resourceAttributes: object): Promise<boolean> {
  const apiVersion = 'authorization.k8s.io/v1';
  const response = await client
    .request({
      method: 'POST',
      path: `/apis/${apiVersion}/selfsubjectaccessreviews`,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({
        apiVersion,
        kind: 'SelfSubjectAccessReview',
        spec: { resourceAttributes },
      }),
    })
    .catch(() => undefined);
  return valueAt(response?.body, ['status', 'allowed']) !== false;
}
