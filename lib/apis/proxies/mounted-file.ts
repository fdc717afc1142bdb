import { formatField } from '@/lib/base/field';
import type { Cluster } from '@/lib/model/cluster';
import type { Workload } from '@/lib/model/workloads';
import type { Container } from '@/lib/objects/core/workloads';

/** The text that a container finds at a path, where a ConfigMap in sight is mounted there. */
export function mountedFile(
  cluster: Cluster,
  { namespace, pod }: Workload,
  container: Container,
  path: string,
) {
  for (const { name, mountPath, subPath } of container.volumeMounts ?? []) {
    const folder = mountPath.replace(/\/*$/, '/');
    if (!`${path}/`.startsWith(folder)) continue;
    const file = [subPath, path.slice(folder.length)].filter(Boolean).join('/');
    const volume = pod.volumes?.find((one) => one.name === name);
    const sources = [volume, ...(volume?.projected?.sources ?? [])];
    for (const source of sources.flatMap((one) => one?.configMap ?? [])) {
      const key = source.items ? source.items.find((item) => item.path === file)?.key : file;
      const map = cluster.get('ConfigMap', namespace, source.name ?? '');
      const text = Object.entries(map?.body.data ?? {}).find(([one]) => one === key)?.[1];
      if (map && key && text !== undefined)
        return { text, at: { object: map.id, field: formatField(['data', key]) } };
    }
  }
  return undefined;
}
