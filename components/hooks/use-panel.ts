import { useSearchParams } from 'next/navigation';
import type { Id } from '@/lib/objects/snapshot/id';
import { setUrlParams, withParams } from './use-url-state';

const open = (id: Id) => setUrlParams({ object: id }, { push: true });
const close = () => setUrlParams({ object: undefined, panel: undefined }, { push: true });

/** The side panel. `id` is the object that it shows. */
export function usePanel() {
  const params = useSearchParams();
  const hrefOf = (id: Id) => withParams(params.toString(), { object: id });
  return { id: params.get('object') || undefined, open, close, hrefOf };
}
