import { useApi, useDebounced } from '@/components/hooks';
import type { Palette } from '@/lib/features/design/palette';

/** The server searches, since a source may have thousands of Services. */
export function usePalette(search: string): Palette | undefined {
  return useApi<Palette>('design/palette', { search: useDebounced(search, 100) }).data;
}
