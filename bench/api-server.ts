import fs from 'node:fs';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import type { Cluster } from '@/e2e/harness/cluster';
import { KINDS } from '@/lib/engine';
import type { Manifest } from './cluster';

const AT_ONCE = 16;

/** Writes objects straight to the API server, since kubectl takes longer to start than a write does. */
export function writerFor({ server, caFile, token }: Cluster) {
  const agent = new https.Agent({ ca: fs.readFileSync(caFile), keepAlive: true });
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/apply-patch+yaml',
  };

  function write(manifest: Manifest): Promise<void> {
    const url = `${server}${pathOf(manifest)}?fieldManager=bench`;
    return new Promise((resolve, reject) => {
      const request = https.request(url, { agent, headers, method: 'PATCH' }, async (reply) => {
        const body = await text(reply);
        if ((reply.statusCode ?? 500) < 300) resolve();
        else reject(new Error(`${url}: ${body}`));
      });
      request.on('error', reject).end(JSON.stringify(manifest));
    });
  }

  async function writeAll(manifests: readonly Manifest[]): Promise<void> {
    const queue = manifests.values();
    const work = async () => {
      for (const manifest of queue) await write(manifest);
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  }

  return { write, writeAll };
}

function pathOf({ apiVersion, kind, metadata: { namespace, name } }: Manifest): string {
  const plural = KINDS.all.find((entry) => entry.kind === kind)?.plural;
  const root = apiVersion === 'v1' ? '/api/v1' : `/apis/${apiVersion}`;
  return `${root}${namespace ? `/namespaces/${namespace}` : ''}/${plural}/${name}`;
}
