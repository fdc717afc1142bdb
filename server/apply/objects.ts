import { maskText } from '@/lib/base/credentials';
import { isMapping, type Mapping, valueAt } from '@/lib/base/data';
import { bodyFor, withoutCredentials } from '@/lib/features/apply/content';
import type { Intent } from '@/lib/features/apply/intents';
import { FIELD_MANAGER } from '@/lib/objects/manifests/field-managers';
import { parseId } from '@/lib/objects/snapshot/id';
import type { ClusterClient, ClusterResponse } from '@/server/sources/cluster/client';
import { groupPath } from '@/server/sources/cluster/discovery';

export interface Answer {
  status: number;
  /** The object as it is stored. Absent where there is none. */
  object?: Mapping;
  refusal?: string;
  warnings: string[];
}

function collectionOf({ id, group, version, plural }: Intent): string {
  const namespace = encodeURIComponent(parseId(id).namespace);
  return `${groupPath(group, encodeURIComponent(version))}/namespaces/${namespace}/${plural}`;
}

function pathOf(intent: Intent): string {
  return `${collectionOf(intent)}/${encodeURIComponent(parseId(intent.id).name)}`;
}

export async function readObject(client: ClusterClient, intent: Intent): Promise<Answer> {
  const response = await client.request({ path: pathOf(intent) });
  return response.status === 404 ? { status: 404, warnings: [] } : answerOf(response, intent);
}

/** Undefined where it can't be read, which says nothing of whether it is there. */
export async function tryReading(client: ClusterClient, intent: Intent) {
  const found = await readObject(client, intent).catch(() => undefined);
  return found?.refusal ? undefined : found;
}

/**
 * Replaces, creates or deletes exactly the version `live`. Server-side apply would leave in place
 * any removed field that another manager owns; a replacement removes it, whoever wrote it.
 */
export async function writeObject(
  client: ClusterClient,
  intent: Intent,
  live: Mapping | undefined,
  mode: 'dry-run' | 'write',
): Promise<Answer> {
  const dryRun = mode === 'dry-run' ? 'All' : undefined;
  const headers = { 'content-type': 'application/json' };
  if (intent.wanted) {
    const response = await client.request({
      ...(live
        ? { method: 'PUT', path: pathOf(intent) }
        : { method: 'POST', path: collectionOf(intent) }),
      query: { dryRun, fieldManager: FIELD_MANAGER, fieldValidation: 'Strict' },
      headers,
      body: JSON.stringify(bodyFor(intent.id, intent.wanted, live)),
    });
    return answerOf(response, intent);
  }
  const [uid, resourceVersion] = ['uid', 'resourceVersion'].map((key) =>
    valueAt(live, ['metadata', key]),
  );
  // With a body, the API server reads a deletion's options from there alone.
  const body = JSON.stringify({
    preconditions: { uid, resourceVersion },
    dryRun: dryRun && [dryRun],
  });
  const response = await client.request({
    method: 'DELETE',
    path: pathOf(intent),
    // Node sends a DELETE's body unframed unless it is told the length.
    headers: { ...headers, 'content-length': String(Buffer.byteLength(body)) },
    body,
  });
  return { ...answerOf(response, intent), object: undefined };
}

function answerOf({ status, headers, body }: ClusterResponse, intent: Intent): Answer {
  const warnings = Array.from(
    String(headers.warning ?? '').matchAll(/299 - "((?:[^"\\]|\\.)*)"/g),
    ([, text = '']) => maskText(`The API server warns: ${text.replace(/\\(.)/g, '$1')}`),
  );
  if (status < 300 && isMapping(body)) return { status, object: body, warnings };
  const message = valueAt(body, ['message']);
  if (status === 404 && !valueAt(body, ['details', 'kind'])) {
    const refusal = `The cluster does not serve ${parseId(intent.id).kind} in ${intent.group}/${intent.version}. Install its CRD, or use a version that it serves.`;
    return { status, refusal, warnings };
  }
  const refusal = typeof message === 'string' ? message : `The API server answered ${status}.`;
  return { status, refusal: withoutCredentials(refusal, intent.wanted), warnings };
}
