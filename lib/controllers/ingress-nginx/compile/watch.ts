import type { Cluster } from '@/lib/model/cluster';
import { NAMESPACE_LABEL, parseSelector, selects } from '@/lib/objects/snapshot/selector';
import type { Installation } from './installation';

/** A namespace whose labels can't be seen is taken to be watched. */
export function admitsNamespace(
  cluster: Cluster,
  { flags }: Installation,
  namespace: string,
): boolean {
  const only = flags.get('watch-namespace');
  if (only) return only === namespace;
  const selector = flags.get('watch-namespace-selector');
  const labels = selector ? cluster.get('Namespace', '', namespace)?.labels : undefined;
  return (
    !selector ||
    !labels ||
    selects(parseSelector(selector), { ...labels, [NAMESPACE_LABEL]: namespace })
  );
}
