import { entriesOf, type Entry, type Ingress } from '@/lib/apis/ingress/paths';
import { type Cluster, indexOf } from '@/lib/model/cluster';
import { servedBy } from './admission';
import { Annotations } from './annotations';
import type { Installation } from './installation';

/** ImplementationSpecific counts as Prefix. Of two paths with one key, the first wins. */
export function locationKey({ host, type, path }: Pick<Entry, 'host' | 'type' | 'path'>): string {
  return `${host} ${type === 'Exact' ? '=' : '*'} ${path}`;
}

const byLocation = indexOf('Ingress', 'location', (ingress) => entriesOf(ingress).map(locationKey));

/** The path that holds a location, leaving canaries aside. */
export function holderOf(
  cluster: Cluster,
  installation: Installation,
  key: string,
): { ingress: Ingress; entry: Entry } | undefined {
  const ingress = servedBy(cluster, installation, cluster.lookup('Ingress', byLocation, key)).find(
    (one) => !new Annotations(one, installation).bool('canary'),
  );
  const entry = ingress && entriesOf(ingress).find((one) => locationKey(one) === key);
  return ingress && entry && { ingress, entry };
}

/** A Prefix `/a` becomes the locations `/a/` and `= /a`, unless its own Ingress asks for regexes. */
export function isSplit(
  { type, path }: Pick<Entry, 'type' | 'path'>,
  annotations: Annotations,
): boolean {
  const target = annotations.text('rewrite-target') ?? path;
  return (
    type !== 'Exact' && !path.endsWith('/') && target === path && !annotations.bool('use-regex')
  );
}

/** The annotation by which a path turns every path of its host into a regex. */
export function regexCause(
  entry: Pick<Entry, 'type' | 'path'>,
  annotations: Annotations,
): string | undefined {
  if (annotations.bool('use-regex')) return 'use-regex';
  const target = annotations.text('rewrite-target');
  return target && (target !== entry.path || isSplit(entry, annotations))
    ? 'rewrite-target'
    : undefined;
}
