import type { Coverage } from '@/lib/objects/snapshot/coverage';
import type { Change } from '@/lib/objects/snapshot/resource';
import type { ClusterSpec } from '@/server/settings';
import { errorMessage } from '@/server/system-error';
import type { ClusterClient } from './client';
import { coverageOf, type Reach } from './coverage';
import { discover, groupPath, type ServedKind } from './discovery';
import { kindMirror, type KindMirror, policyCrdMirror } from './kind-mirror';
import { ClusterProblem, NoRights, refusalStatus } from './problem';

export interface ReaderOptions extends Pick<ClusterSpec, 'namespaces' | 'readSecrets'> {
  client: ClusterClient;
  changed(change: Change): void;
  /** Called when `sync` is due. Absent: nothing is watched. */
  interrupted?(): void;
}

interface Followed {
  served: ServedKind;
  mirror: KindMirror;
  listed: boolean;
}

/** Mirrors every kind that matters and that the cluster serves at the moment. */
export class ClusterReader {
  private readonly kinds = new Map<string, Followed>();
  private readonly policyCrds = new Set<string>();
  private readonly crds: ReturnType<typeof policyCrdMirror>;

  constructor(private readonly options: ReaderOptions) {
    this.crds = policyCrdMirror(options, this.policyCrds);
  }

  /** Brings every kind up to date, listing only those that are not being watched. */
  async sync(): Promise<Coverage> {
    const { client, namespaces } = this.options;
    const served = await this.servedKinds();
    const { namespace } = await client.connector.get();
    this.followOnly(served, namespace);
    // Each attempt ends before the next round can begin.
    const results = await Promise.allSettled([...this.kinds.values()].map(syncKind));
    const reaches = results.flatMap((result) => {
      if (result.status === 'rejected') throw result.reason;
      return result.value ?? [];
    });
    if (!reaches.some(({ served, readable }) => served.namespaced && readable.length)) {
      throw nothingReadable(reaches, namespaces ?? [namespace]);
    }
    return coverageOf(reaches, namespaces);
  }

  stop(): void {
    this.crds.stop();
    for (const { mirror } of this.kinds.values()) mirror.stop();
  }

  private async servedKinds(): Promise<ServedKind[]> {
    const { client } = this.options;
    try {
      client.connector.refresh();
      if (this.kinds.size) await refuseWhileStarting(client);
      // Without the CRDs only the policies of unknown vendors are missed.
      await this.crds.sync().catch((error: unknown) => {
        if ([undefined, 401, 429].includes(refusalStatus(error))) throw error;
      });
      return await discover(client, this.policyCrds);
    } catch (error) {
      // Out of touch, so no watch can be trusted.
      this.stop();
      throw error;
    }
  }

  private followOnly(served: readonly ServedKind[], ownNamespace: string): void {
    const wanted = new Map(
      served.map((one) => [`${groupPath(one.group, one.version)}/${one.plural}`, one]),
    );
    for (const [path, { mirror }] of this.kinds) {
      if (wanted.has(path)) continue;
      mirror.clear();
      this.kinds.delete(path);
    }
    for (const [path, one] of wanted) {
      if (this.kinds.has(path)) continue;
      const mirror = kindMirror(one, ownNamespace, this.options);
      this.kinds.set(path, { served: one, mirror, listed: false });
    }
  }
}

/** A server that is starting forbids everything and serves no CRD, which must not empty the store. */
async function refuseWhileStarting(client: ClusterClient): Promise<void> {
  const { status, body } = await client.request({ path: '/readyz' });
  if (status >= 500 && /\[-\](poststarthook|informer-sync|autoregister)/.test(String(body))) {
    throw new ClusterProblem('The API server is starting.', 'Give it a moment.');
  }
}

async function syncKind(followed: Followed): Promise<Reach | undefined> {
  const { served, mirror } = followed;
  try {
    await mirror.sync();
    followed.listed = true;
    return { served, readable: mirror.readable, forbidden: mirror.forbidden };
  } catch (error) {
    const status = refusalStatus(error);
    // Its CRD has just been removed.
    if (status === 404) return void mirror.clear();
    // One broken kind, as with a conversion webhook that is down, must not hide all the others.
    const isOwnFault = status !== undefined && status !== 401 && status !== 429;
    if (!isOwnFault || followed.listed) throw error;
    return { served, readable: [], forbidden: [], failure: errorMessage(error) };
  }
}

function nothingReadable(reaches: readonly Reach[], tried: readonly string[]): ClusterProblem {
  const failure = reaches.find((reach) => reach.failure)?.failure;
  if (failure) {
    return new ClusterProblem(`The API server lists nothing: ${failure}.`, 'Check its health.');
  }
  return new NoRights(
    `Your credentials may list neither routes nor Services in ${tried.join(', ')}.`,
    'Name the namespaces that you may read with -n, or ask for read access.',
  );
}
