import { writtenData } from '@/lib/analysis/fixes/patch/step';
import { formatField } from '@/lib/base/field';
import type { Workspace } from '@/lib/editing/design/workspace';
import { differences } from '@/lib/objects/manifests/differences';
import { label } from '@/lib/objects/snapshot/id';

/**
 * The keys that the draft takes out of live objects, as `Ingress shop/web spec.tls`. `kubectl apply`
 * removes only what it wrote itself. It replaces a list whole, so what lies in one does go.
 */
export function removedFields({ base, drafted }: Workspace): string[] {
  return drafted.flatMap(({ id, raw }) => {
    const live = base.snapshot.get(id);
    if (live?.provenance !== 'cluster') return [];
    return differences(writtenData(live), raw)
      .filter(({ type, path }) => type === 'remove' && path.every((key) => typeof key === 'string'))
      .map(({ path }) => `${label(id)} ${formatField(path)}`);
  });
}
